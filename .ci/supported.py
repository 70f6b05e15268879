"""Stops `make` with one sentence on a Python for which the pinned packages have no wheels.

Any Python 3 must be able to run this.
"""

import platform
import sys
import sysconfig

OLDEST = (3, 11)
NEWEST = (3, 14)
MACHINES = {("Linux", "x86_64"), ("Linux", "aarch64"), ("Darwin", "arm64")}
# The pinned wheels need this or later.
OLDEST_GLIBC = (2, 28)


def problem() -> str:
    is_standard = platform.python_implementation() == "CPython" and not sysconfig.get_config_var("Py_GIL_DISABLED")
    if not is_standard or not OLDEST <= sys.version_info[:2] <= NEWEST:
        found = platform.python_implementation() + " " + platform.python_version()
        return "Stoker needs a standard CPython 3.11 to 3.14, not " + found + ". Name one: make PYTHON=python3.13"
    if (platform.system(), platform.machine()) not in MACHINES:
        return (
            "Stoker needs Linux on x86-64 or ARM64, or macOS with a Python built for Apple silicon. "
            "On an Intel Mac use the container, and on Windows WSL: see docs/serving.md."
        )
    library, version = platform.libc_ver()
    if platform.system() == "Linux" and (library != "glibc" or tuple(map(int, version.split(".")[:2])) < OLDEST_GLIBC):
        return "Stoker needs a Linux with glibc 2.28 or later, which Alpine lacks. Use the container instead."
    return ""


if __name__ == "__main__":
    sys.exit(problem() or None)
