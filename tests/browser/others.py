"""Firefox and WebKit, as the system installs them. Playwright can drive only its own builds of those.

Each opens a page, runs a script in it, and performs the input actions of the WebDriver standard.
"""

import json
import os
import shutil
import signal
import socket
import subprocess
import time
from contextlib import closing, contextmanager, suppress
from itertools import count

import websocket
from selenium.webdriver import Remote, WebKitGTKOptions

from tests.browser.hosts import wait_until_listening

WIDTH, HEIGHT = 1280, 1100


def find_firefox():
    return shutil.which("firefox-esr") or shutil.which("firefox")


def has_webkit():
    return bool(shutil.which("WebKitWebDriver") and shutil.which("xvfb-run"))


@contextmanager
def firefox(folder):
    arguments = ["--headless", "--profile", str(folder), "--remote-debugging-port={port}"]
    with (
        _running([find_firefox(), *arguments], folder) as port,
        closing(
            websocket.create_connection(f"ws://127.0.0.1:{port}/session", 120, suppress_origin=True)
        ) as line,
    ):
        yield _Firefox(line)


@contextmanager
def webkit(folder):
    screen = ["xvfb-run", "--auto-servernum", f"--server-args=-screen 0 {WIDTH}x{HEIGHT}x24"]
    with (
        _running([*screen, "WebKitWebDriver", "--host=127.0.0.1", "--port={port}"], folder) as port,
        Remote(f"http://127.0.0.1:{port}", options=WebKitGTKOptions()) as driver,
    ):
        driver.set_window_size(WIDTH, HEIGHT)
        yield _WebKit(driver)


@contextmanager
def _running(command, folder):
    """Start a command that listens on "{port}", and afterwards end it with all that it started."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    log = folder / "browser.log"
    with log.open("w") as output:
        command = [part.replace("{port}", str(port)) for part in command]
        settings = os.environ | {"HOME": str(folder)}
        process = subprocess.Popen(
            command, env=settings, stdout=output, stderr=output, start_new_session=True
        )
    try:
        wait_until_listening(port, process, log)
        yield port
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)
        process.wait(30)


class _Page:
    def wait_for(self, expression, wanted=True):
        deadline = time.monotonic() + 90
        while (found := self.evaluate(expression)) != wanted and time.monotonic() < deadline:
            time.sleep(0.1)
        assert found == wanted, expression

    def drag(self, start, end=None):
        """Press at one point and release at another, or click if there is only one."""
        shares = [step / 6 for step in range(1, 7)] if end else []
        points = [
            start,
            *([a + share * (b - a) for a, b in zip(start, end, strict=True)] for share in shares),
        ]
        first, *moves = (
            {"type": "pointerMove", "x": round(x), "y": round(y), "duration": 0} for x, y in points
        )
        steps = [first, {"type": "pointerDown", "button": 0}, *moves, {"type": "pointerUp", "button": 0}]
        self.perform([{"type": "pointer", "id": "mouse", "actions": steps}])


class _Firefox(_Page):
    """Over WebDriver BiDi, which Firefox speaks with no driver."""

    def __init__(self, line):
        self._line, self._ids = line, count()
        self._call("session.new", capabilities={})
        self._tab = self._call("browsingContext.create", type="tab")["context"]
        self._call(
            "browsingContext.setViewport", context=self._tab, viewport={"width": WIDTH, "height": HEIGHT}
        )

    def open(self, url):
        self._call("browsingContext.navigate", context=self._tab, url=url, wait="complete")

    def evaluate(self, expression):
        script = f"Promise.resolve({expression}).then((value) => JSON.stringify(value ?? null))"
        reply = self._call(
            "script.evaluate", expression=script, target={"context": self._tab}, awaitPromise=True
        )
        assert reply["type"] == "success", reply
        return json.loads(reply["result"]["value"])

    def perform(self, actions):
        self._call("input.performActions", context=self._tab, actions=actions)

    def _call(self, method, **parameters):
        self._line.send(json.dumps({"id": next(self._ids), "method": method, "params": parameters}))
        reply = json.loads(self._line.recv())
        assert reply["type"] == "success", reply
        return reply["result"]


class _WebKit(_Page):
    def __init__(self, driver):
        self._driver = driver

    def open(self, url):
        self._driver.get(url)

    def evaluate(self, expression):
        return self._driver.execute_script(f"return ({expression})")

    def perform(self, actions):
        self._driver.execute("actions", {"actions": actions})
