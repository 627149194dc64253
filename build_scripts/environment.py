"""The project's private Python environment. This needs nothing but Python itself."""

import hashlib
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / ".venv"
CONSTRAINTS = ROOT / "build_scripts" / "constraints.txt"
PYTHON = FOLDER / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
"""The versions for which the pinned libraries are built."""
SHIPPED_PYTHON = PYTHONS[-1]
"""The installer's. It must be one that still gets security updates as binaries."""


def check_python(version: "tuple[int, int]") -> None:
    found = f"{version[0]}.{version[1]}"
    if found not in PYTHONS:
        sys.exit(
            f"RateDesk works with Python {PYTHONS[0]} to {PYTHONS[-1]}, and this is {found}. "
            "Install one of those, and run this with it."
        )


def prepare(*extras: str) -> Path:
    """Make the environment, or bring it up to date, and return its Python."""
    check_python(sys.version_info[:2])
    inputs = CONSTRAINTS.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)
    stamps = [
        FOLDER / f"{extra}-{hashlib.sha256(inputs).hexdigest()[:12]}" for extra in ("app", *extras)
    ]
    if all(stamp.exists() for stamp in stamps):
        return PYTHON
    print(
        "Setting up a private environment in .venv. This takes a minute or two, once.", flush=True
    )
    try:
        venv.create(FOLDER, with_pip=True, symlinks=sys.platform != "win32")
    except subprocess.CalledProcessError:
        sys.exit("Python's venv module is incomplete. On Debian: sudo apt-get install python3-venv")
    project = f".[{','.join(extras)}]" if extras else "."
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "-c", str(CONSTRAINTS), "-e", project], cwd=ROOT):
        sys.exit("The libraries could not be installed. The lines above, from pip, say why.")
    for stamp in stamps:
        stamp.touch()
    return PYTHON


def run_module(module: str, *extras: str) -> int:
    """Run one of the project's modules in the environment, with this script's arguments."""
    return subprocess.call([str(prepare(*extras)), "-m", module, *sys.argv[1:]], cwd=ROOT)
