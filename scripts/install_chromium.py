"""Find the tests a Chromium: one already here, Debian's where we may install it, or Playwright's."""

import os
import shutil
import subprocess
import sys

from tests.browser.hosts import find_chromium

if not find_chromium() and shutil.which("apt-get") and os.geteuid() == 0:
    subprocess.run(["apt-get", "update", "-qq"], check=False)
    subprocess.run(
        ["apt-get", "install", "-y", "-qq", "chromium", "fonts-dejavu-core"],
        env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"},
        check=False,
    )
if not find_chromium():
    subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)
