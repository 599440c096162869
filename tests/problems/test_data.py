"""Finding third-party files. Downloads go to a loopback server of the test's own."""

import hashlib
import socket
import threading
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from memetica.problems import data
from memetica.problems.data import DataFile, DataUnavailableError

CONTENT = b"1 2 3\n"
CHECKSUM = hashlib.sha256(CONTENT).hexdigest()


class Handler(SimpleHTTPRequestHandler):
    """`429,cut,right.txt` answers the first request with 429, cuts the second short, and then serves the file."""

    def do_GET(self):
        steps, asked = self.path[1:].split(","), vars(self.server).setdefault("asked", [])
        step = steps[min(asked.count(self.path), len(steps) - 1)]
        asked.append(self.path)
        if step.isdecimal():
            self.send_error(int(step))
        elif step == "cut":
            self.wfile.write(b"HTTP/1.0 200 OK\r\nContent-Length: 6\r\n\r\n1 2")
        elif step == "slow":
            time.sleep(1.5)
        else:
            self.path = step
            super().do_GET()


@pytest.fixture
def server(tmp_path, monkeypatch):
    (site := tmp_path / "site").mkdir()
    (site / "right.txt").write_bytes(CONTENT)
    (site / "wrong.txt").write_bytes(b"<html>")
    monkeypatch.setenv("MEMETICA_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(data, "_ATTEMPTS", ((0, 1), (0, 5), (0, 5)))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name in ("MEMETICA_DATA", "MEMETICA_OFFLINE"):
        monkeypatch.delenv(name, raising=False)
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=site)) as http:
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


@pytest.mark.parametrize("trouble", ["429,503", "cut,cut", "slow"])
def test_a_hiccup_is_tried_again_and_others_may_read_the_file(server, trouble):
    path = server(f"{trouble},right.txt").locate()
    assert (path.read_bytes(), path.stat().st_mode & 0o044) == (CONTENT, 0o044)


@pytest.mark.parametrize(
    ("trouble", "cause"),
    [
        ("429", "answered 429 Too Many Requests"),
        ("404,right.txt", "answered 404"),
        ("cut", "broke off the transfer"),
        ("wrong.txt", "another checksum"),
        ("slow", "timed out"),
    ],
)
def test_a_failure_names_its_cause_and_does_not_disable_the_host(server, trouble, cause, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(data, "_ATTEMPTS", [(0, 0.1 if trouble == "slow" else 5)] * 2)
        with pytest.raises(DataUnavailableError, match=cause):
            server(trouble).locate()
    assert server("right.txt").locate().read_bytes() == CONTENT


def test_a_closed_port_and_an_unwritable_cache_are_named(server, tmp_path, monkeypatch):
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))  # ours, but not listening
        with pytest.raises(DataUnavailableError, match=r"could not be reached \(Connection refused"):
            DataFile("file.txt", CHECKSUM, (f"http://127.0.0.1:{own.getsockname()[1]}/file.txt",)).locate()

    monkeypatch.setenv("MEMETICA_CACHE", str(tmp_path / "site/right.txt/cache"))
    with pytest.raises(DataUnavailableError, match=r"cannot be written.*MEMETICA_CACHE"):
        server("right.txt").locate()
