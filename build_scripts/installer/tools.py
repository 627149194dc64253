"""The build's tools on Linux: Wine 10 and NSIS 3.11 in a Debian 13 folder, and Python for Windows.

Debian 12's own Wine 8 cannot start Qt 6.5 or later, so the newer one is kept in a chroot.
conda-forge's NSIS makes only 32-bit installers, which this 64-bit Wine cannot run.
"""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import platformdirs

from build_scripts.environment import CONSTRAINTS, SHIPPED_PYTHON

FOLDER = platformdirs.user_cache_path("ratedesk-build")
PYTHON, PREFIXES = FOLDER / f"python-{SHIPPED_PYTHON}", FOLDER / "prefixes"
_DEBIAN, _ICU = FOLDER / "debian", FOLDER / "icu"
_PACKAGES = PYTHON / "Lib" / "site-packages"

_HOST_PACKAGES = {
    "debootstrap": "debootstrap",
    "Xvfb": "xvfb",
    "x86_64-w64-mingw32-ld": "binutils-mingw-w64-x86-64",
    "osslsigncode": "osslsigncode",
}
_TOOLS = ("pyinstaller", "pytest", "pytest-qt", "pytest-xdist", "hypothesis", "xlrd")
_WINDOWS_ONLY = ("pefile", "pywin32-ctypes", "colorama")

_ENTER = """
root=$1; here=$2; shift 2
while [ "$1" != -- ]; do mkdir -p "$root$1" && mount --rbind "$1" "$root$1" || exit 99; shift; done
shift; exec chroot "$root" /usr/bin/env -C "$here" "$@"
"""


def _call(*command: str | Path) -> None:
    subprocess.run(command, check=True)


def in_debian(command: Sequence[str], here: Path, shared: Sequence[Path] = ()) -> list[str]:
    """The command line that runs a command in the chroot, with some of this machine's folders."""
    folders = map(str, (_DEBIAN, here, "/proc", "/dev", *shared))
    return ["unshare", "-m", "sh", "-c", _ENTER, "sh", *folders, "--", *command]


def install(requirements: Sequence[str]) -> None:
    """Install the build tools that are missing. On Windows there is nothing to do."""
    if sys.platform == "win32":
        return
    if os.geteuid() or not shutil.which("apt-get") or not shutil.which("micromamba"):
        sys.exit("On Linux the build needs root, Debian or Ubuntu, and micromamba on the PATH.")
    missing = [package for tool, package in _HOST_PACKAGES.items() if not shutil.which(tool)]
    if missing:
        _call("apt-get", "update", "-qq")
        _call("apt-get", "install", "-y", "-qq", *missing)
    FOLDER.mkdir(parents=True, exist_ok=True)
    if not all((_DEBIAN / "usr/bin" / program).exists() for program in ("wine", "makensis")):
        _install_debian()
    _install_windows_python(requirements)


def makensis() -> list[str]:
    """The command that runs Debian 13's makensis outside the chroot, where it can call a signer."""
    libraries = _DEBIAN / "usr/lib/x86_64-linux-gnu"
    loader = [str(libraries / "ld-linux-x86-64.so.2"), "--library-path", str(libraries)]
    return ["env", f"NSISDIR={_DEBIAN}/usr/share/nsis", *loader, f"{_DEBIAN}/usr/bin/makensis"]


def _install_windows_python(requirements: Sequence[str]) -> None:
    for folder, package in ((PYTHON, f"python={SHIPPED_PYTHON}"), (_ICU, "icu")):
        if not (folder / "conda-meta").exists():
            source = ("--platform", "win-64", "-c", "conda-forge")
            _call("micromamba", "create", "-y", "-q", "-p", folder, *source, package)
            shutil.rmtree(folder / "lib", ignore_errors=True)  # Windows would confuse it with Lib.
    shutil.rmtree(_PACKAGES, ignore_errors=True)
    target = ("--platform", "win_amd64", "--python-version", SHIPPED_PYTHON, "--only-binary=:all:")
    pip = (sys.executable, "-m", "pip", "install", "-q", "--no-compile", "-c", CONSTRAINTS)
    _call(*pip, *target, "--target", _PACKAGES, *requirements, *_WINDOWS_ONLY, *_TOOLS)


def _install_debian() -> None:
    query = ["apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian"]
    mirror = subprocess.run(query, capture_output=True, text=True, check=True).stdout.split()[:1]
    if not (_DEBIAN / "usr/bin/apt-get").exists() or (_DEBIAN / "debootstrap").exists():
        options = ("--variant=minbase", "--include=ca-certificates")
        _call("debootstrap", *options, "trixie", _DEBIAN, *mirror)
    packages = "wine wine64 nsis fonts-dejavu-core fonts-liberation"
    script = f"apt-get update -qq && apt-get install -y -qq --no-install-recommends {packages}"
    _call(*in_debian(["sh", "-c", script], Path("/")))


def stand_in_for_icu(system32: Path) -> None:
    """Make an icuuc.dll for Wine, which lacks the one that Qt uses. It is never shipped."""
    libraries = [
        dll
        for dll in (_ICU / "Library/bin").glob("icu*.dll")
        if re.fullmatch(r"icu(uc|dt)\d+", dll.stem)
    ]
    for library in libraries:
        shutil.copy(library, system32)
    real = next(dll.stem for dll in libraries if dll.stem.startswith("icuuc"))
    qt_core = (_PACKAGES / "PySide6" / "Qt6Core.dll").read_bytes()
    names = {name.decode() for name in re.findall(rb"(?:ucnv|UCNV)_\w+", qt_core)}
    exports = "".join(
        f"{name} = {real}.{name}_{real.removeprefix('icuuc')}\n" for name in sorted(names)
    )
    definition = system32 / "icuuc.def"
    definition.write_text(f"LIBRARY icuuc.dll\nEXPORTS\n{exports}")
    _call("x86_64-w64-mingw32-ld", "--shared", "-e", "0", "-o", system32 / "icuuc.dll", definition)
