"""Find the tests a PostgreSQL server: one already here, or Debian's where we may install it."""

import os
import shutil
import subprocess

from tests.engines.databases import find_postgresql

if not find_postgresql() and shutil.which("apt-get") and os.geteuid() == 0:
    subprocess.run(["apt-get", "update", "-qq"], check=False)
    subprocess.run(
        ["apt-get", "install", "-y", "-qq", "--no-install-recommends", "postgresql"],
        env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"},
        check=True,
    )
if not find_postgresql():
    raise SystemExit("Install PostgreSQL's server, version 14 or later, and put its initdb on the path.")
