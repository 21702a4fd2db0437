"""Install Debian's Firefox and WebKit for the smoke tests, unless they are here already."""

import os
import shutil
import subprocess
import sys

from tests.browser.others import find_firefox, has_webkit

lacking = [] if find_firefox() else ["firefox-esr"]
lacking += [] if has_webkit() else ["webkit2gtk-driver", "xauth", "xvfb"]
if lacking:
    if not shutil.which("apt-get") or os.geteuid() != 0:
        sys.exit(f"These tests need Linux, and what Debian calls {', '.join(lacking)}. Install those first.")
    subprocess.run(["apt-get", "update", "-qq"], check=True)
    subprocess.run(
        ["apt-get", "install", "-y", "-qq", "--no-install-recommends", "fonts-dejavu-core", *lacking],
        env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"},
        check=True,
    )
