"""What goes into the frozen folder, and what is kept out. The spec and the tests both read this."""

import re
from pathlib import Path

from build_scripts.environment import ROOT

CONSOLE, WINDOWED = "ratedesk", "ratedeskw"
"""The two programs' names. They differ by more than case, which Windows ignores."""

EXCLUDED_MODULES = [
    "PIL._avif",
    "PIL._imagingcms",
    "PIL._imagingft",
    "PIL._imagingtk",
    "PIL._webp",
    "PySide6.QtNetwork",
    "_ssl",
    "numpy",
    "pandas",
    "pip",
    "pydoc",
    "pygments",
    "pytest",
    "setuptools",
    "sqlite_utils.cli",
    "ssl",
    "tkinter",
    "unittest",
]

_QT_KEPT = re.compile(
    r"(Qt6?(Core|Gui|Widgets|PrintSupport|Svg)\.(dll|pyd)|pyside6\.abi3\.dll|(msvcp|vcruntime)\w+\.dll"
    r"|plugins/(platforms/q(windows|offscreen)|imageformats/qsvg|iconengines/qsvgicon)\.dll)",
    re.IGNORECASE,
)
_UNUSED = re.compile(
    r"(icu\w*|libssl[\w-]*)\.dll|reportlab/fonts/.*|tzdata/zoneinfo/(?!America/(New_York|Chicago|Denver|"
    r"Los_Angeles|Anchorage)$).*",
    re.IGNORECASE,
)


def resource_files() -> list[tuple[str, str]]:
    """Each data file, with the folder that it takes in the frozen app."""
    files = (path for path in (ROOT / "resources").rglob("*") if path.is_file())
    data = (path for path in files if path.suffix not in (".py", ".pyc"))
    return sorted((str(path), path.parent.relative_to(ROOT).as_posix()) for path in data)


def lazy_modules() -> list[str]:
    """The command modules. They are imported by name, which PyInstaller cannot follow."""
    return [f"desktop.cli.{path.stem}" for path in (ROOT / "desktop" / "cli").glob("[!_]*.py")]


def is_shipped(name: str) -> bool:
    """Whether a file goes in. Most of Qt stays out: it has GPL-only modules and 20 MB of OpenGL."""
    name = Path(name.replace("\\", "/")).as_posix()
    if name.startswith("PySide6/"):
        return _QT_KEPT.fullmatch(name.removeprefix("PySide6/")) is not None
    return _UNUSED.fullmatch(name) is None
