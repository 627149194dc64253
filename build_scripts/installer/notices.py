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

_QT_NOTICE = Path(__file__).with_name("qt-notice.txt")
_LICENSE_NAME = re.compile("licen[cs]e|copying|notice", re.IGNORECASE)


def _section(title: str, texts: Iterable[str]) -> str:
    return "\n".join(("=" * 78, title, "=" * 78, *texts, ""))


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _is_license(file: Path) -> bool:
    if file.suffix in (".py", ".pyc") or "Commercial" in file.name:
        return False
    return bool(_LICENSE_NAME.search("/".join(file.parts[-4:]))) and file.is_file()


def _stated_license(package: metadata.Distribution) -> str:
    """The license that a package's metadata names, or nothing."""
    facts = package.metadata
    stated = [*facts.get_all("License-Expression", []), *facts.get_all("License", [])]
    for classifier in facts.get_all("Classifier", []):
        if classifier.startswith("License"):
            stated.append(classifier.rpartition(":: ")[2])
    return stated[0] if stated else ""


def _crates(bill_of_materials: Path) -> Iterator[str]:
    """A line for each Rust crate that a wheel's CycloneDX file says is built into it."""
    for part in json.loads(_read(bill_of_materials)).get("components", []):
        if part.get("purl", "").startswith("pkg:cargo/") and part.get("scope") != "excluded":
            licenses = ", ".join(each["expression"] for each in part["licenses"])
            authors = part.get("author") or f"the {part['name']} authors"
            yield f"Includes the crate {part['name']} {part['version']} ({licenses}), by {authors}"


def package_notice(package: metadata.Distribution) -> str:
    """A package's section: its license, the texts that it carries, and the crates within it."""
    texts = [_stated_license(package)]
    for file in _files(package):
        if file.parent.name == "sboms":
            texts += _crates(file)
        elif _is_license(file):
            texts.append(_read(file))
    return _section(f"{package.name} {package.version}", texts)


def _files(package: metadata.Distribution) -> list[Path]:
    return [Path(str(package.locate_file(file))) for file in package.files or ()]


def _packages(shipped: set[Path]) -> Iterator[str]:
    """The section of each shipped package. PyInstaller's loader is in both programs."""
    for package in sorted(metadata.distributions(), key=lambda each: each.name.lower()):
        name = package.name.lower()
        is_shipped = name == "pyinstaller" or not shipped.isdisjoint(_files(package))
        if is_shipped and name != "ratedesk":
            yield package_notice(package)


def _runtime(shipped: set[Path]) -> Iterator[str]:
    """The sections of Python and, in a conda-forge build, of the libraries that come with it."""
    base = Path(sys.base_prefix)
    yield _section(f"Python {platform.python_version()}", map(_read, base.glob("LICENSE*.txt")))
    for record in sorted(base.glob("conda-meta/*.json")):
        package = json.loads(_read(record))
        files = (base / file for file in package["files"])
        if package["name"] != "python" and not shipped.isdisjoint(files):
            folder = base / "licenses" / package["name"]
            texts = [_read(file) for file in folder.rglob("*") if file.is_file()]
            readable = [text for text in texts if "\0" not in text]  # One is a Word file.
            title = f"{package['name']} {package['version']}"
            yield _section(title, [package["license"], *readable])


def write(folder: Path, sources: Iterable[str]) -> None:
    shipped = {Path(source) for source in sources}
    gnu = (_section(path.name, [_read(path)]) for path in sorted(GNU_LICENSES.iterdir()))
    sections = (
        "Third-party software in RateDesk\n",
        _read(_QT_NOTICE).format(version=metadata.version("PySide6_Essentials")),
        *_runtime(shipped),
        *_packages(shipped),
        *gnu,
    )
    (folder / FILE_NAME).write_text("\n".join(sections), encoding="utf-8")
