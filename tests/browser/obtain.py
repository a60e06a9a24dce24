"""Makes sure that there is a Chromium for the browser tests, or fails and says so."""

import os
import shutil
import subprocess
import sys

from playwright.sync_api import Error

from benchmarks.server import chromium


def works():
    try:
        with chromium():
            return True
    except Error:
        return False


def main():
    attempts = [[[sys.executable, "-m", "playwright", "install", "chromium"]]]
    if shutil.which("apt-get") and os.geteuid() == 0:
        install = [
            "apt-get",
            "install",
            "-y",
            "-qq",
            "chromium-headless-shell",
            "fonts-dejavu-core",
        ]
        attempts.insert(0, [["apt-get", "update", "-qq"], install])
    while not works():
        if not attempts:
            sys.exit("The browser tests need Chromium. Install it on the PATH and run again.")
        for command in attempts.pop(0):
            subprocess.run(
                command, check=False, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
            )


if __name__ == "__main__":
    main()
