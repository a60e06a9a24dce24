"""On Debian, and as root, installs the browsers that the tests need and the machine lacks.

It uses only the standard library, so it can run while the project is still being installed.
"""

import os
import shutil
import subprocess

PACKAGES = {
    "chromium-headless-shell": ["chromium-headless-shell", "fonts-dejavu-core"],
    "WebKitWebDriver": ["webkit2gtk-driver"],
    "Xvfb": ["xvfb"],
}
"""Each program, with its packages."""


def main():
    missing = [
        name for program in PACKAGES if not shutil.which(program) for name in PACKAGES[program]
    ]
    if missing and shutil.which("apt-get") and os.geteuid() == 0:
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        for words in (["update"], ["install", "-y", *missing]):
            subprocess.run(["apt-get", "-qq", *words], env=environment, check=False)


if __name__ == "__main__":
    main()
