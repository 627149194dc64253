"""One account's rows as a case."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from msgspec import field
from msgspec.structs import replace

from rates_db.base import records
from rates_db.base.delimited import Row
from rates_db.base.errors import InputError, quoted, refuse
from rates_db.base.messages import Message
from rates_db.base.progress import no_progress
from rates_db.base.records import Answer, Record
from rates_db.batch.address import ADDRESS_PARTS
from rates_db.batch.customer import CHANGING, Who, who_is
from rates_db.batch.extract import Extract, is_rounded
from rates_db.batch.supply import SUPPLY_COLUMNS, Supplied, supplies_of
from rates_db.model.bills import Bill
from rates_db.model.case import Case, Customer, Meter
from rates_db.model.catalog import Catalog
from rates_db.model.terms import Terms
from rates_db.usage.cells.dates import is_date, typed_date
from rates_db.usage.cells.flags import ANSWERS
from rates_db.usage.model import NeedsOption, Reading, with_usage
from rates_db.usage.reader import usage_from
from rates_db.usage.tables.readings import SectionReader

_YES_OR_NO: dict[bool | None, str] = {True: "yes", False: "no"}
_FLAGS = ("alternate_fuel", "tax_exempt", "past_due")
_READ_APART = {"account", "capacity_cfh", *CHANGING, *ADDRESS_PARTS, *SUPPLY_COLUMNS}


class _Facts(Record, frozen=True):
    """The parts of a case that an account's details go in."""

    customer: Customer
    terms: Terms = Terms()
    answers: dict[str, Answer] = field(default_factory=dict)

    @classmethod
    def expand(cls, raw: Any) -> Any:
        return Case.expand(raw)


def _digits(cell: str) -> str:
    return cell.replace("$", "").strip()


class AccountReader:
    def __init__(
        self, extract: Extract, defaults: Mapping[str, str], priced_on: date, catalog: Catalog
    ) -> None:
        self.extract, self.defaults, self.priced_on = extract, defaults, priced_on
        self._rows = SectionReader(extract.section, extract.delimiter, extract.options, priced_on)
        self.questions = catalog.questions
        self._per_bill = [
            q.name for q in self.questions.values() if q.per_bill and q.name in extract.details
        ]
        apart = _READ_APART.union(self._per_bill)
        self._agreeing = {key: at for key, at in extract.details.items() if key not in apart}
        """The column of each detail that all of an account's rows must agree on."""
        self.codes = {name.lower(): t.code for t in catalog.tariffs for name in (t.code, t.title)}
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

    def case(self, rows: list[Row]) -> tuple[Case, tuple[Message, ...], Who]:
        """The account's case, the reader's warnings and whose it is, or InputError."""
        extract, account = self.extract, self.detail(rows, "account")
        if is_rounded(account):
            raise InputError(
                "A spreadsheet has rounded this account number, and its digits are lost. "
                "Export the extract again, and do not save it from a spreadsheet."
            )
        found = self._rows.read(rows, no_progress)
        who = who_is(rows, extract.details, lambda: self._indexed_readings(rows))
        usage = usage_from(found, extract.options)
        if usage.chosen is None:
            raise NeedsOption(
                "meter", f"It has {len(usage.meters)} meters. Ask for them to be added up."
            )
        given = self._details(rows) | who.details | {"account": account}
        answers = {name: given.pop(name) for name in list(given) if name in self.questions}
        facts = records.read(_Facts, {"customer": given, "answers": answers})
        case = Case(
            customer=facts.customer,
            priced_on=self.priced_on,
            meters=self._meters(rows, usage.meter_count),
            usage=self._with_answers(usage.chosen.bills, found.readings, rows),
            assumed_btu_factor=usage.assumed_btu_factor,
            given_in=usage.units[0] if len(usage.units) == 1 else "therms",
            terms=facts.terms,
            answers=facts.answers,
        )
        refuse(case.faults())
        return case, usage.warnings, who

    def supplies(self, rows: list[Row], case: Case) -> list[Supplied]:
        """How each bill of the account's case was supplied. It is empty if no row says."""
        if not any(self.detail(rows, key) for key in SUPPLY_COLUMNS):
            return []
        return supplies_of(self.extract, rows, self._indexed_readings(rows), case)

    def _indexed_readings(self, rows: list[Row]) -> list[Reading]:
        """The readings, each with its index in `rows` as its row.

        A row's number does not tell it from the others: a workbook's sheets each count from 1.
        """
        indexed = [(at, cells) for at, (_, cells) in enumerate(rows)]
        return self._rows.read(indexed, no_progress).readings

    def _details(self, rows: Sequence[Row]) -> dict[str, object]:
        """The details and answers that all of an account's rows must agree on, by name."""
        given: dict[str, object] = dict(self.defaults)
        for key, at in self._agreeing.items():
            values = {cells[at] for _, cells in rows} - {""}
            if not values:
                continue
            meant = {self._meaning(key, value) for value in values}
            if len(meant) > 1:
                listed = " and ".join(map(quoted, sorted(values)[:2]))
                raise InputError(f"Its rows give {key} as {listed}. Make them agree.")
            given[key] = meant.pop()
        return given

    def _with_answers(
        self, bills: Sequence[Bill], readings: Sequence[Reading], rows: Sequence[Row]
    ) -> tuple[Bill, ...]:
        """The bills, each with the answers in its own row."""
        columns = {name: self.extract.details[name] for name in self._per_bill}
        if not any(cells[at] for at in columns.values() for _, cells in rows):
            return tuple(bills)
        used = with_usage(readings)
        if len(used) != len(bills):
            raise InputError(f"Give {', '.join(columns)} with just one row for each bill.")
        cells_of = dict(rows)
        answered = []
        for bill, reading in zip(bills, used, strict=True):
            cells = cells_of[reading.row]
            answers = {name: _digits(cells[at]) for name, at in columns.items() if cells[at]}
            answered.append(replace(bill, answers=answers))
        return tuple(answered)

    def _meaning(self, key: str, value: str) -> object:
        """A detail's cell as a case holds it. The case refuses one that is not understood."""
        lower = value.lower()
        question = self.questions.get(key)
        if key in _FLAGS or (question and question.type == "yes_no"):
            return ANSWERS.get(lower, value)
        if question:
            choices = {choice.lower(): choice for choice in question.choices}
            lower = lower if lower in choices else _YES_OR_NO.get(ANSWERS.get(lower), lower)
            return choices.get(lower, value) if choices else _digits(value)
        if key == "left_transport_on":
            return typed_date(value) or value
        codes = {"current_rate": self.codes, "utility": self.utilities}
        return codes.get(key, {}).get(lower, lower)

    def _meters(self, rows: Sequence[Row], count: int) -> tuple[Meter, ...]:
        """So many meters, each with any capacity that its rows give."""
        at = self.extract.details.get("capacity_cfh")
        if at is None:
            return (Meter(),) * count
        naming = self.extract.section.places_of("meter")
        sizes = {tuple(cells[n] for n in naming): cells[at] for _, cells in rows if cells[at]}
        known = [
            records.read(Meter, {"capacity_cfh": size}) for size in list(sizes.values())[:count]
        ]
        return (*known, *[Meter()] * (count - len(known)))
