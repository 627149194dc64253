"""One header's worth of a table, and what the lines above it say."""

import re
from collections.abc import Iterator, Sequence

from msgspec import Struct

from rates_db.base.delimited import Row
from rates_db.base.errors import quoted
from rates_db.base.messages import Message, message
from rates_db.model.layout import Layout
from rates_db.model.units import CCF_IN
from rates_db.usage.cells.units import Measure, measure_in
from rates_db.usage.cells.words import words_of
from rates_db.usage.model import NeedsOption

DATE_ROLES = ("start", "end", "month", "date", "bill_date")
QUANTITY_ROLES = ("usage", "reading")

_FACTS = {
    "name": r"((customer|account|business|property|site) )?name|customer|account holder",
    "account": r"(account|acct)( (number|no|#|id))?",
    "address": r"((service|premises?|property|site) )?address|service location",
    "building": r"(premises?|building|site|location|facility|property|school)( (number|no|#|id))?",
    "phone": r"(tele)?phone( (number|no))?",
    "meter": r"meter( (number|no|#|id|name))?|service( point)?",
    "btu_factor": r"(btu|therm) factor|heat content",
}
_YEAR = re.compile(r"(year |calendar year |cy ?|total )?(20\d\d)( totals?)?")
_SCALED = re.compile(r"\b(in (hundreds|thousands|millions)|0{2,}s|x ?10+)\b")


class Column(Struct, frozen=True):
    heading: str
    role: str
    measure: Measure = Measure()


class Block(Struct, frozen=True):
    """Some rows of a table, before their columns are understood."""

    preamble: list[Row]
    header: list[str]
    rows: list[Row]


class Section(Struct, frozen=True):
    preamble: list[Row]
    columns: list[Column]
    rows: list[Row]
    question: NeedsOption | None = None
    """What must be asked before it can be read."""
    unused: tuple[str, ...] = ()
    """The names of the columns of figures that nothing is read from."""
    remembered: Layout | None = None

    def places_of(self, role: str) -> list[int]:
        return [at for at, column in enumerate(self.columns) if column.role == role]

    @property
    def quantities(self) -> list[int]:
        """The columns that the usage comes from. Several are as many meters."""
        return self.places_of("usage") or self.places_of("reading")

    @property
    def is_by_volume(self) -> bool:
        return any(self.columns[at].measure.unit in CCF_IN for at in self.quantities)

    def notes(self) -> Iterator[Message]:
        """What a user should know of how it is read."""
        if self.remembered:
            yield message("usage.remembered")
        for at in self.places_of("btu_factor") if self.is_by_volume else ():
            yield message("usage.factor_from", name=quoted(self.columns[at].heading or at + 1))
        for at in self.places_of("multiplier"):
            yield message("usage.multiplied", name=quoted(self.columns[at].heading or at + 1))


def title_of(preamble: Sequence[Row]) -> str:
    return " / ".join(cell for _, cells in preamble for cell in cells if cell)


def facts_in(preamble: Sequence[Row]) -> dict[str, str]:
    """What the lines above a header say: "Name,Alice" or "Account: 12"."""
    found: dict[str, str] = {}
    for _, row in preamble:
        cells = [part.strip() for cell in row for part in cell.split(":", 1) if part.strip()]
        for at, label in enumerate(cells[:-1]):
            for fact, pattern in _FACTS.items():
                if re.fullmatch(pattern, words_of(label)):
                    found.setdefault(fact, cells[at + 1][:200])
    return found


def stated_year(preamble: Sequence[Row]) -> int | None:
    """The one year that a title or a sheet's name gives by itself, as "2023" or "Year 2023"."""
    cells = (words_of(cell) for _, row in preamble for cell in row)
    years = {int(found[2]) for found in map(_YEAR.fullmatch, cells) if found}
    return years.pop() if len(years) == 1 else None


def stated_measure(preamble: Sequence[Row]) -> Measure:
    """The one unit that a title names, and any scale, leaving aside whose usage it is."""
    facts = facts_in(preamble)
    personal = [facts[fact] for fact in ("name", "address", "account", "building") if fact in facts]
    units, powers = set[str](), set[int]()
    for cell in (cell for _, row in preamble for cell in row):
        if not re.search("factor|content", cell.lower()) and not any(f in cell for f in personal):
            measure = measure_in(cell)[0]
            units |= {measure.unit} if measure.unit else set()
            powers |= {measure.power} if _SCALED.search(words_of(cell)) else set()
    return Measure(units.pop() if len(units) == 1 else None, max(powers, default=0))
