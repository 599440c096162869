"""Chromium and Firefox behind the same few calls, and the kinds of fault that no page may have."""

import itertools
import json
import re
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote

from playwright.sync_api import sync_playwright
from websockets.sync.client import connect

from tests.conftest import lacking

_CHECKS = Path(__file__).with_name("page_faults.js").read_text(encoding="utf-8")


class Browser:
    def page_faults(self, path, width):
        """With everything unfolded."""
        self.visit(path.as_uri(), width)
        faults = self.evaluate(f"(() => {{ {_CHECKS}; return pageFaults() }})()")
        images = self.evaluate("[...document.images].map(image => [image.getAttribute('src'), image.width])")
        for source, pixels in images:
            svg = (path.parent / source).read_text(encoding="utf-8")
            scale = pixels / float(re.search(r'viewBox="0 0 ([\d.]+)', svg)[1])
            if (least := scale * min(map(float, re.findall(r"font(?:-size)?:[^;\"]*?([\d.]+)px", svg)))) < 11:
                faults.append(f"text of {least:.1f} px in {source}")
        return faults

    def figure_faults(self, path):
        self.visit(path.as_uri(), 1280)
        return self.evaluate(f"(() => {{ {_CHECKS}; return figureFaults() }})()")


class Chromium(Browser):
    def __init__(self, page):
        self.page, self.evaluate, self.press = page, page.evaluate, page.keyboard.press

    def visit(self, address, width):
        self.page.set_viewport_size({"width": width, "height": 800})
        self.page.goto(address)


class Firefox(Browser):
    """By WebDriver BiDi, since Playwright drives only its own build of Firefox."""

    def __init__(self, socket):
        self._socket, self._ids = socket, itertools.count()
        self._send("session.new", capabilities={})
        self._tab = self._send("browsingContext.create", type="tab")["context"]

    def visit(self, address, width):
        self._send("browsingContext.setViewport", context=self._tab, viewport={"width": width, "height": 800})
        self._send("browsingContext.navigate", context=self._tab, url=address, wait="complete")

    def evaluate(self, script):
        call = {
            "expression": f"JSON.stringify({script})",
            "target": {"context": self._tab},
            "awaitPromise": True,
        }
        return json.loads(self._send("script.evaluate", **call)["result"]["value"])

    def press(self, key):
        strokes = [
            {"type": way, "value": {"Tab": "\ue004", "Enter": "\ue007"}[key]} for way in ("keyDown", "keyUp")
        ]
        self._send(
            "input.performActions",
            context=self._tab,
            actions=[{"type": "key", "id": "k", "actions": strokes}],
        )

    def _send(self, method, **params):
        self._socket.send(json.dumps({"id": next(self._ids), "method": method, "params": params}))
        reply = json.loads(self._socket.recv(timeout=120))
        assert reply["type"] == "success", reply
        return reply["result"]


@contextmanager
def chromium(scheme):
    with sync_playwright() as playwright:
        path = _program("chromium", "chromium-browser", "google-chrome")
        yield Chromium(playwright.chromium.launch(executable_path=path).new_page(color_scheme=scheme))


@contextmanager
def firefox(scheme, profile):
    setting = f'user_pref("layout.css.prefers-color-scheme.content-override", {int(scheme == "light")});'
    (profile / "user.js").write_text(setting, encoding="utf-8")
    command = [
        _program("firefox-esr", "firefox"),
        "--headless",
        "--profile",
        profile,
        "--remote-debugging-port",
        "0",
    ]
    with (
        (profile / "log").open("w+", encoding="utf-8") as log,
        subprocess.Popen(command, stdout=log, stderr=log) as run,
    ):
        try:
            while not (
                address := re.search(r"ws://127\.0\.0\.1:\d+\s", Path(log.name).read_text(encoding="utf-8"))
            ):
                assert run.poll() is None, "Firefox did not start"
                time.sleep(0.1)
            with connect(f"{address[0].strip()}/session", proxy=None, max_size=None) as socket:
                yield Firefox(socket)
        finally:
            run.terminate()


def broken_links(path):
    """Those to a file or an anchor that is not there, on this page or another."""
    broken = []
    for link in set(re.findall(r'(?:href|src)="(?!data:)([^"]*)"', path.read_text(encoding="utf-8"))):
        name, _, anchor = map(unquote, link.partition("#"))
        target = path.parent / name if name else path
        if not target.is_file() or (anchor and f'id="{anchor}"' not in target.read_text(encoding="utf-8")):
            broken.append(link)
    return broken


def _program(*names):
    return next(filter(None, map(shutil.which, names)), None) or lacking(f"{names[0]} on the PATH")
