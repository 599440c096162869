"""A sign of life on standard error, whenever a command has been silent for over a second."""

import re
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast

_PATIENCE = 1.25  # seconds
_CONTROL = re.compile(r"\x1b\[[?\d;]*[A-Za-z]")
_ERASE_LINE = "\r\x1b[K"

# What the command is doing, by the first of these modules that is on its stack.
_ACTIVITIES = {
    "numba.core.compiler": "Compiling, which is needed only once",
    "importlib._bootstrap": "Loading",
    "memetica.reports.html": "Drawing the report",
    "memetica.suite.replication.resampling": "Resampling the runs",
    "memetica.suite.replication.assessment": "Deciding the claims",
    "memetica.suite.engine.runner": "Running",
    "memetica.analysis.reading.results": "Reading",
    "memetica.analysis.comparison": "Testing",
}


@contextmanager
def signs_of_life() -> Iterator[None]:
    """In a terminal it is one line, which other output erases. In a log it is a line of dots."""
    beat = _Heartbeat(sys.stderr)
    thread = threading.Thread(target=beat.keep_on, daemon=True)
    out, err = (cast(TextIO, _Watched(stream, beat)) for stream in (sys.stdout, sys.stderr))
    with redirect_stdout(out), redirect_stderr(err):
        thread.start()
        try:
            yield
        finally:
            beat.over.set()
            thread.join()
            beat.make_way()


class _Heartbeat:
    def __init__(self, stream: TextIO) -> None:
        self.over, self.lock = threading.Event(), threading.RLock()
        self._stream, self._watched, self._shown = stream, threading.get_ident(), ""
        self._start = self._last = time.monotonic()
        self.is_in_mid_line = False

    def keep_on(self) -> None:
        while not self.over.wait(0.2):
            with self.lock:
                if time.monotonic() - self._last > _PATIENCE and not self.is_in_mid_line:
                    self._show(self._activity())

    def make_way(self) -> None:
        if self._shown:
            self._write(_ERASE_LINE if self._stream.isatty() else "\n")
        self._shown, self._last = "", time.monotonic()

    def _show(self, activity: str) -> None:
        if self._stream.isatty():
            self._write(f"{_ERASE_LINE}{activity}: {time.monotonic() - self._start:.0f} s so far")
        else:
            self._write("." if activity == self._shown else "\n" * bool(self._shown) + f"{activity} .")
        self._shown, self._last = activity, time.monotonic()

    def _write(self, text: str) -> None:
        with suppress(OSError, ValueError):  # no one is listening
            self._stream.write(text)
            self._stream.flush()

    def _activity(self) -> str:
        frame, modules = sys._current_frames().get(self._watched), set()
        while frame:
            modules.add(frame.f_globals.get("__name__"))
            frame = frame.f_back
        return next((activity for module, activity in _ACTIVITIES.items() if module in modules), "Working")


class _Watched:
    """A stream that tells the heartbeat of its use."""

    def __init__(self, stream: TextIO, beat: _Heartbeat) -> None:
        self._stream, self._beat = stream, beat

    def write(self, text: str) -> int:
        with self._beat.lock:
            if text:
                self._beat.make_way()
            if shown := _CONTROL.sub("", text):  # such as a progress bar, which is a sign of life itself
                self._beat.is_in_mid_line = not shown.endswith("\n") and self._stream.isatty()
            return self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
