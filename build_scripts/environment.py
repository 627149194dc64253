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


def prepare(*extras: str) -> Path:
    """Make the environment, or bring it up to date, and return its Python."""
    if sys.version_info < (3, 11):  # noqa: UP036 (this is what an older Python runs into first)
        sys.exit("RateDesk needs Python 3.11 or later.")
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
        sys.exit("The libraries could not be installed. Check the network, and run this again.")
    for stamp in stamps:
        stamp.touch()
    return PYTHON


def run_module(module: str, *extras: str) -> int:
    """Run one of the project's modules in the environment, with this script's arguments."""
    return subprocess.call([str(prepare(*extras)), "-m", module, *sys.argv[1:]], cwd=ROOT)
