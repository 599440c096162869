import pytest


@pytest.fixture(scope="session")
def out(memetica, tmp_path_factory):
    """Every report, made as on a fresh clone: with no third-party data."""
    folder = tmp_path_factory.mktemp("tables")
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("MEMETICA_DATA", raising=False)
        patch.delenv("NUMBA_DISABLE_JIT", raising=False)  # one figure solves a tree, which would take an hour
        (folder / "terminal.txt").write_text(memetica("tables", "--out", folder).stdout, encoding="utf-8")
    return folder
