"""Finds a Chromium or Chrome, or installs one. `make test` runs this file before the tests."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

# The headless shell comes first because it starts and runs faster.
NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
PACKAGES = ("chromium-headless-shell", "fonts-liberation")
QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


def on_path():
    return next(filter(None, map(shutil.which, NAMES)), None)


def launch(playwright):
    """With none on PATH, Playwright uses its own download."""
    return playwright.chromium.launch(executable_path=on_path(), args=QUIET)


def install():
    if on_path():
        return
    if (
        os.geteuid() == 0
        and Path("/etc/debian_version").exists()
        and "ID=debian" in Path("/etc/os-release").read_text()
    ):
        subprocess.run(["apt-get", "update", "-qq"], check=True)
        subprocess.run(["apt-get", "install", "-y", "-qq", "--no-install-recommends", *PACKAGES], check=True)
    else:
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)


if __name__ == "__main__":
    install()
