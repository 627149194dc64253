"""The layouts of usage files that a desk's user has explained."""

from pathlib import Path

from rates_db.base import records
from rates_db.base.files import blaming, decode, parse_toml, read_bytes, write_bytes
from rates_db.base.records import Record
from rates_db.model.layout import Layout

FILE_NAME = "layouts.toml"


class _File(Record, frozen=True):
    layouts: tuple[Layout, ...] = ()


def own_layouts(home: Path) -> tuple[Layout, ...]:
    if not (path := home / FILE_NAME).exists():
        return ()
    with blaming(path):
        return records.read(_File, parse_toml(decode(read_bytes(path)))).layouts


def remember(home: Path, layout: Layout) -> None:
    """Keep a layout in place of any with the same headings. One that says nothing forgets them."""
    import tomli_w  # seldom needed

    others = [each for each in own_layouts(home) if not each.matches(layout.headings)]
    kept = others if layout == Layout(layout.headings) else [layout, *others]
    write_bytes(home / FILE_NAME, tomli_w.dumps(records.write(_File(tuple(kept)))).encode())
