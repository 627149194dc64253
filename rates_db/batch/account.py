"""One account's rows as a case."""

from collections.abc import Mapping, Sequence
from datetime import date

from rates_db.base import records
from rates_db.base.delimited import Row
from rates_db.base.errors import InputError, quoted, refuse
from rates_db.base.messages import Message
from rates_db.base.progress import no_progress
from rates_db.batch.extract import Extract
from rates_db.model.case import Case, Customer, Meter
from rates_db.model.catalog import Catalog
from rates_db.usage.cells.dates import is_date, typed_date
from rates_db.usage.cells.flags import ANSWERS
from rates_db.usage.model import Question
from rates_db.usage.reader import usage_from
from rates_db.usage.tables.layout import Section
from rates_db.usage.tables.readings import read_section

_FLAGS = ("alternate_fuel", "tax_exempt", "past_due")


class AccountReader:
    def __init__(
        self, extract: Extract, defaults: Mapping[str, str], priced_on: date, catalog: Catalog
    ) -> None:
        self.extract, self.defaults, self.priced_on = extract, defaults, priced_on
        self.codes = {
            name.lower(): t.code for t in catalog.contents.tariffs for name in (t.code, t.title)
        }
        self.utilities = {
            n.lower(): u.code for u in catalog.utilities.values() for n in (u.name, u.short_name)
        }

    def detail(self, rows: Sequence[Row], key: str) -> str:
        """The first value that an account's rows give for a detail, such as its name."""
        at = self.extract.details.get(key)
        return "" if at is None else next((cells[at] for _, cells in rows if cells[at]), "")

    def is_bill(self, row: Row) -> bool:
        """Whether a row is a bill, and not a total or a footer."""
        return any(map(is_date, row[1])) and sum(map(bool, row[1])) > 1

    def case(self, rows: list[Row]) -> tuple[Case, tuple[Message, ...]]:
        """The account's case and the reader's warnings, or InputError with what is wrong."""
        extract, layout = self.extract, self.extract.section
        section = Section(layout.preamble, layout.columns, rows)
        found = read_section(
            section, extract.delimiter, extract.options, self.priced_on, no_progress
        )
        usage = usage_from(found, extract.options)
        if usage.chosen is None:
            raise Question(
                "meter", f"It has {len(usage.meters)} meters. Ask for them to be added up."
            )
        case = Case(
            customer=self._customer(rows),
            priced_on=self.priced_on,
            meters=self._meters(rows, usage.meter_count),
            usage=usage.chosen.bills,
            assumed_btu_factor=usage.assumed_btu_factor,
        )
        refuse(case.faults())
        return case, usage.warnings

    def _customer(self, rows: Sequence[Row]) -> Customer:
        given: dict[str, object] = dict(self.defaults)
        for key, at in self.extract.details.items():
            values = {cells[at] for _, cells in rows} - {""}
            if not values or key == "capacity_cfh":
                continue
            if key in ("account", "name", "address", "mailing_address", "phone"):
                given[key] = self.detail(rows, key)
                continue
            meant = {self._meaning(key, value) for value in values}
            if len(meant) > 1:
                listed = " and ".join(map(quoted, sorted(values)[:2]))
                raise InputError(f"Its rows give {key} as {listed}. Make them agree.")
            given[key] = meant.pop()
        return records.read(Customer, given)

    def _meaning(self, key: str, value: str) -> object:
        lower = value.lower()
        if key in _FLAGS:
            return ANSWERS.get(lower, value)
        if key == "left_transport_on":
            return typed_date(value) or value
        return {"current_rate": self.codes, "utility": self.utilities}.get(key, {}).get(
            lower, lower
        )

    def _meters(self, rows: Sequence[Row], count: int) -> tuple[Meter, ...]:
        at = self.extract.details.get("capacity_cfh")
        if at is None:
            return (Meter(),) * count
        naming = [
            n for n, column in enumerate(self.extract.section.columns) if column.role == "meter"
        ]
        sizes = {tuple(cells[n] for n in naming): cells[at] for _, cells in rows if cells[at]}
        known = [
            records.read(Meter, {"capacity_cfh": size}) for size in list(sizes.values())[:count]
        ]
        return (*known, *[Meter()] * (count - len(known)))
