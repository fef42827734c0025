"""Headless Chromium, steered through a pipe, so that it needs no port and no driver."""

import json
import os
import shutil
import subprocess
import tempfile
import threading
from base64 import b64decode
from contextlib import contextmanager
from itertools import count

_NAMES = (os.environ.get("LOCOSTD_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, _NAMES)), None) if os.name == "posix" else None
WHY_NOT = "needs Chromium on Linux or macOS: put it on the PATH, or set LOCOSTD_CHROMIUM"

_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--hide-scrollbars",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--remote-debugging-pipe",
)
_PATIENCE_S = 240


class Tab:
    def __init__(self, process):
        self._process, self._numbers, self._unread = process, count(1), b""
        self._session, self._events = {}, []
        target = self.ask("Target.createTarget", url="about:blank")
        self._session = self.ask("Target.attachToTarget", flatten=True, **target)
        self.ask("Page.enable")
        self.ask("Network.enable")

    def _receive(self):
        while b"\0" not in self._unread:
            if not (more := self._process.stdout.read1()):
                raise RuntimeError("Chromium ended, or gave no answer in time.")
            self._unread += more
        text, _, self._unread = self._unread.partition(b"\0")
        message = json.loads(text)
        if "method" in message:
            self._events.append(message)
        return message

    def ask(self, method, **params):
        request = {"id": next(self._numbers), "method": method, "params": params} | self._session
        self._process.stdin.write(json.dumps(request).encode() + b"\0")
        self._process.stdin.flush()
        while (message := self._receive()).get("id") != request["id"]:
            pass
        if "error" in message:
            raise RuntimeError(f"{method}: {message['error']}")
        return message["result"]

    def _seen(self, method):
        return [event["params"] for event in self._events if event["method"] == method]

    def open(self, path, width=1060):
        """Load a file, and return all else that it asked for, apart from what it holds itself."""
        size = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.ask("Emulation.setDeviceMetricsOverride", **size)
        self._events.clear()
        self.ask("Page.navigate", url=path.as_uri())
        while not self._seen("Page.loadEventFired") or self.value("document.URL") == "about:blank":
            self._receive()
        urls = (params["request"]["url"] for params in self._seen("Network.requestWillBeSent"))
        return [url for url in urls if url != path.as_uri() and not url.startswith("data:")]

    def value(self, script):
        result = self.ask("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in result, result
        return result["result"].get("value")

    def screenshot(self, height):
        clip = {"x": 0, "y": 0, "width": self.value("innerWidth"), "height": height, "scale": 1}
        shot = self.ask("Page.captureScreenshot", clip=clip, captureBeyondViewport=True)
        return b64decode(shot["data"])

    def pdf(self):
        return b64decode(self.ask("Page.printToPDF")["data"])


@contextmanager
def browser():
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    # Chromium reads commands from descriptor 3, and answers on 4.
    shell = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh"]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        line = [*shell, CHROMIUM, *_FLAGS, *as_root, f"--user-data-dir={profile}"]
        with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            watchdog = threading.Timer(_PATIENCE_S, process.kill)
            watchdog.start()
            try:
                yield Tab(process)
            finally:
                watchdog.cancel()
                process.terminate()
