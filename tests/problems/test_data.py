"""Finding third-party files. Downloads go to a loopback server of the test's own."""

import hashlib
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from memetica.problems.data import DataFile, DataUnavailableError

CONTENT = b"1 2 3\n"
CHECKSUM = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture
def server(tmp_path, monkeypatch):
    (site := tmp_path / "site").mkdir()
    (site / "right.txt").write_bytes(CONTENT)
    (site / "wrong.txt").write_bytes(b"<html>")
    monkeypatch.setenv("MEMETICA_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name in ("MEMETICA_DATA", "MEMETICA_OFFLINE"):
        monkeypatch.delenv(name, raising=False)
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=site)) as http:
        threading.Thread(target=http.serve_forever, args=(0.01,)).start()
        yield lambda *names: DataFile(
            "set/file.txt", CHECKSUM, tuple(f"http://127.0.0.1:{http.server_port}/{name}" for name in names)
        )
        http.shutdown()


def test_the_first_mirror_with_the_right_checksum_is_kept_in_the_cache(server):
    path = server("absent.txt", "wrong.txt", "right.txt").locate()

    assert path.read_bytes() == CONTENT
    assert server("absent.txt").locate() == path


def test_a_damaged_copy_in_the_cache_is_fetched_again(server):
    server("right.txt").locate().write_bytes(b"1 2")
    assert server("right.txt").locate().read_bytes() == CONTENT


def test_a_failed_download_says_how_to_supply_the_file(server):
    with pytest.raises(DataUnavailableError, match=r"Save http.*wrong.txt as set/file.txt.*MEMETICA_DATA"):
        server("wrong.txt").locate()


def test_offline_nothing_is_downloaded(server, monkeypatch):
    monkeypatch.setenv("MEMETICA_OFFLINE", "1")
    with pytest.raises(DataUnavailableError):
        server("right.txt").locate()


def test_the_data_folder_comes_first_and_is_checked(server, tmp_path, monkeypatch):
    (own := tmp_path / "set/file.txt").parent.mkdir()
    own.write_bytes(CONTENT)
    monkeypatch.setenv("MEMETICA_DATA", str(tmp_path))
    assert server("right.txt").locate() == own

    own.write_bytes(b"other")
    with pytest.raises(DataUnavailableError, match="checksum"):
        server("right.txt").locate()
