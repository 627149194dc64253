"""What an exhibit is made of."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from desktop.text import wording
from rates_db.base.money import cents, plain

MONEY = '"$"#,##0.00'
"""A spreadsheet's format for dollars and cents."""


class Figure(Struct, frozen=True):
    """A number in a table: as people read it, and as a spreadsheet or a script does."""

    shown: str
    exact: str


Cell = str | Figure


def money(value: Decimal | None) -> Cell:
    return "" if value is None else Figure(wording.to_the_cent(value), f"{cents(value):f}")


def whole_dollars(value: Decimal | None) -> Cell:
    return "" if value is None else Figure(wording.dollars(value), f"{cents(value):f}")


def count(value: Decimal | int | None) -> Cell:
    return "" if value is None else Figure(wording.number(value), plain(round(Decimal(value), 8)))


def used(say: wording.Wording, therms: Decimal | None) -> Cell:
    """Some therms, in the unit that the caller is billed in."""
    return "" if therms is None else count(say.unit.rounded(therms))


def percentage(value: Decimal | None, places: int = 0) -> Cell:
    if value is None:
        return ""
    percent = round(value * 100, places) + 0  # Adding zero turns -0.00 into 0.00.
    return Figure(f"{percent:,}%".replace("-", wording.MINUS), plain(round(value, 8)))


def headings(say: wording.Wording, *names: str) -> list[str]:
    return [say.get(f"column.{name}") for name in names]


def right(text: str) -> Cell:
    """Words that stand among figures, and so line up with them."""
    return Figure(text, text) if text else ""


def shown(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.shown


class Table(Struct, frozen=True):
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    title: str = ""
    has_total: bool = False
    """Whether the last row is a total."""
    featured: int | None = None
    """The column that stands out on paper."""

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], Figure) for row in self.rows)


class Series(Struct, frozen=True):
    name: str
    points: Sequence[tuple[Decimal | int, Decimal]]
    style: Literal["bars", "line", "dots"] = "line"
    shade: int | None = None
    """Which of the palette's colors. By default, that of its place in the chart."""


class Band(Struct, frozen=True):
    """A shaded area: at each x, from a low y to a high one. None runs to the chart's edge."""

    name: str
    edges: Sequence[tuple[Decimal | int, Decimal | None, Decimal | None]]


class Chart(Struct, frozen=True):
    title: str
    series: Sequence[Series]
    labels: Sequence[str] = ()
    """Names for x = 0, 1, 2 and so on. Without them x is a number."""
    x_title: str = ""
    in_dollars: bool = True
    bands: Sequence[Band] = ()
    in_rows: bool = False
    """Whether it is one series of bars that lie under their labels, each of which must be read."""
    description: str = ""
    """What it shows, for a reader who cannot see it."""


class Bullets(Struct, frozen=True):
    title: str
    items: Sequence[str]


class Hint(str):
    """A sentence for the representative. It is never printed."""


class Notice(str):
    """A sentence that must not be missed. On paper it stands in a box."""


ExhibitPart = str | Table | Chart | Bullets


class Exhibit(Struct, frozen=True):
    title: str
    parts: Sequence[ExhibitPart]

    @property
    def tables(self) -> list[Table]:
        return [part for part in self.parts if isinstance(part, Table)]
