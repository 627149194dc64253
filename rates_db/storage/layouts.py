"""The layouts of usage files that a desk's user has explained."""

from pathlib import Path

from rates_db.base import records
from rates_db.base.files import parse_toml
from rates_db.base.records import Record
from rates_db.model.layout import Layout
from rates_db.storage.backed_up_file import BackedUpFile

FILE_NAME = "layouts.toml"


class _File(Record, frozen=True):
    layouts: tuple[Layout, ...] = ()


def _parse(text: str) -> tuple[Layout, ...]:
    return records.read(_File, parse_toml(text)).layouts


def layouts_file(home: Path) -> BackedUpFile[tuple[Layout, ...]]:
    """The file of the remembered layouts."""
    return BackedUpFile(home / FILE_NAME, _parse, b"layouts = []\n", "no usage file is read")


def own_layouts(home: Path) -> tuple[Layout, ...]:
    """The remembered layouts. Raises NeedsRestore if they are lost: a file could be misread."""
    return layouts_file(home).read()


def remember(home: Path, layout: Layout) -> None:
    """Keep a layout in place of any with the same headings. One that says nothing forgets them."""
    import tomli_w  # seldom needed

    others = [each for each in own_layouts(home) if not each.matches(layout.headings)]
    kept = others if layout == Layout(layout.headings) else [layout, *others]
    layouts_file(home).write(tomli_w.dumps(records.write(_File(tuple(kept)))).encode())
