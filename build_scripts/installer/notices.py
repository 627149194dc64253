"""The third-party notices, made from the packages whose files were really frozen."""

import json
import platform
import re
import sys
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from build_scripts.environment import ROOT

FILE_NAME = "THIRD-PARTY-NOTICES.txt"
GNU_LICENSES = ROOT / "build" / "gnu"
"""Qt's wheels carry no license text, so the build copies the LGPL and the GPL here."""

_QT = """\
RateDesk uses Qt and Qt for Python under the GNU Lesser General Public License, version 3. They
are separate libraries in the _internal folder, and you may replace them with your own builds.
Their source is at https://download.qt.io/ and the licenses of the code within them are listed at
https://doc.qt.io/qt-6/licenses-used-in-qt.html. The LGPL and the GPL are at the end of this file.
"""


def _section(title: str, texts: Iterable[str]) -> str:
    return "\n".join(("=" * 78, title, "=" * 78, *texts, ""))


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _packages(shipped: set[Path]) -> Iterator[str]:
    for package in sorted(metadata.distributions(), key=lambda each: each.name.lower()):
        files = [Path(str(package.locate_file(file))) for file in package.files or ()]
        if package.name == "ratedesk" or (
            shipped.isdisjoint(files) and package.name.lower() != "pyinstaller"
        ):
            continue
        facts = package.metadata
        kinds = [
            c.rpartition(":: ")[2]
            for c in facts.get_all("Classifier", [])
            if c.startswith("License")
        ]
        stated = [*facts.get_all("License-Expression", []), *facts.get_all("License", []), *kinds]
        texts = [
            _read(f)
            for f in files
            if re.search("licen[cs]e|copying|notice", "/".join(f.parts[-4:]), re.I)
            and f.suffix not in (".py", ".pyc")
            and f.is_file()
            and "Commercial" not in f.name
        ]
        yield _section(f"{package.name} {package.version}", [*stated[:1], *texts])


def _runtime(shipped: set[Path]) -> Iterator[str]:
    """Python, and in a conda-forge build the libraries that come as packages of their own."""
    base = Path(sys.base_prefix)
    yield _section(f"Python {platform.python_version()}", map(_read, base.glob("LICENSE*.txt")))
    for record in sorted(base.glob("conda-meta/*.json")):
        package = json.loads(_read(record))
        if package["name"] != "python" and not shipped.isdisjoint(
            base / f for f in package["files"]
        ):
            texts = (base / "licenses" / package["name"]).rglob("*")
            title = f"{package['name']} {package['version']}"
            yield _section(title, [package["license"], *(_read(t) for t in texts if t.is_file())])


def write(folder: Path, sources: Iterable[str]) -> None:
    shipped = {Path(source) for source in sources}
    gnu = (_section(path.name, [_read(path)]) for path in sorted(GNU_LICENSES.iterdir()))
    sections = (
        "Third-party software in RateDesk\n",
        _QT,
        *_runtime(shipped),
        *_packages(shipped),
        *gnu,
    )
    (folder / FILE_NAME).write_text("\n".join(sections), encoding="utf-8")
