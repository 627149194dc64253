"""A tariff while it is being edited: plain data, right or wrong, and what can be done to it."""

import copy
from contextlib import suppress
from datetime import date
from typing import Literal, NamedTuple

from desktop.exhibits.tariff import price_in_figures
from desktop.text.inputs import Input
from desktop.window.catalog.forms import tariff_parts
from desktop.window.catalog.forms.charges import (
    charge_inputs,
    finished_charge,
    line_choices,
    with_exemption,
)
from desktop.window.forms.builder import Data, in_its_words
from rates_db.analysis.proposal import with_laid_over
from rates_db.base import records
from rates_db.base.dates import next_month
from rates_db.base.errors import InputError, Problem
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.model.factors import SUPPLIER_PRICE
from rates_db.model.tariff import Charge, Tariff
from rates_db.pricing.charges.prices import PriceBook
from rates_db.storage.catalog.changes import version_name
from rates_db.storage.catalog.files import compact

Purpose = Literal["version", "correction", "new"]


class PartIndex(NamedTuple):
    """Where a charge, test or condition is in a tariff."""

    key: str
    """Its list: "charges", "tests" or "conditions"."""
    at: int


HEADING = PartIndex("", 0)
"""The tariff's own fields, such as its name and date."""
_SHAPES: Data = {"blocks": [], "meter_sizes": [], "percent_of": [], "minimum_of": [], "weather": {}}
"""The keys that say what kind a charge is. They stay even while they are empty."""


class TariffDraft:
    def __init__(self, catalog: Catalog, data: Data, purpose: Purpose, description: str) -> None:
        self.catalog, self.data, self.purpose = catalog, data, purpose
        self.description = description
        """Which version is open."""

    @classmethod
    def correcting(cls, catalog: Catalog, tariff: Tariff) -> "TariffDraft":
        return cls(catalog, compact(tariff), "correction", f"Correcting {version_name(tariff)}")

    @classmethod
    def next_version(cls, catalog: Catalog, code: str) -> "TariffDraft":
        """A draft of a new version. It starts from the latest, so as to undo none dated ahead."""
        latest = catalog.versions[code][-1]
        effective = next_month(max(date.today(), latest.effective or date.min))
        text = f"A new version, starting from the latest: {version_name(latest)}"
        return cls(catalog, compact(latest) | {"effective": effective}, "version", text)

    @classmethod
    def new_rate(cls, catalog: Catalog, model: Tariff | None = None) -> "TariffDraft":
        utility = next(iter(catalog.utilities))
        taxes = next((each.taxes for each in catalog.newest() if each.utility == utility), None)
        data = compact(model) if model else {"utility": utility, "taxes": taxes}
        for key in ("code", "title", "name", "sheet", "short_name"):
            data.pop(key, None)
        last = max(each.position for each in catalog.newest() if each.role == "rate")
        data |= {"position": last + 1, "effective": next_month(date.today())}
        text = f"A new rate, copied from {version_name(model)}" if model else "A new rate"
        return cls(catalog, data, "new", text)

    @classmethod
    def new_tax(cls, catalog: Catalog) -> "TariffDraft":
        text = "A new set of taxes. A rate takes it under Taxes, in a new or corrected version."
        return cls(catalog, {"role": "tax"}, "new", text)

    @property
    def book(self) -> PriceBook:
        """The prices of the day that it takes effect, or of today if that is later."""
        day = date.today()
        with suppress(InputError):
            day = max(day, records.read_date(self.data.get("effective")))
        return PriceBook(self.catalog, day, {})

    def record(self, part: PartIndex) -> Data:
        found: Data = self.data if part == HEADING else self.data[part.key][part.at]
        return found

    def put(self, part: PartIndex, record: Data) -> None:
        """Replace a part with what its form now holds."""
        if part == HEADING:
            self.data = record | {
                k: self.data[k] for k in ("charges", "tests", "conditions") if k in self.data
            }
        else:
            kept = {key: empty.copy() for key, empty in _SHAPES.items() if key in self.record(part)}
            if self.changes_tax(part, record):
                record = with_exemption(record)
            self.data[part.key][part.at] = kept | record

    def changes_tax(self, part: PartIndex, record: Data) -> bool:
        """Whether a record would make a charge a tax, or make it no longer one."""
        return (self.record(part).get("group") == "tax") != (record.get("group") == "tax")

    def inputs(self, part: PartIndex) -> list[Input]:
        """The fields of a part's form."""
        if part.key == "tests":
            return tariff_parts.inputs_of_test(self.record(part), self.catalog)
        if part.key == "conditions":
            return tariff_parts.condition_inputs(self.catalog)
        charges = self.data.get("charges", [])
        above = charges if part == HEADING else charges[: part.at]
        lines = line_choices(above, "fixed_bill" in self.data)
        if part.key == "charges":
            return charge_inputs(self.record(part), self.book, lines)
        is_new, is_dated = self.purpose == "new", self.purpose != "correction"
        return tariff_parts.heading_inputs(self.data, self.book, lines, is_new, is_dated)

    def line_of(self, part: PartIndex) -> tuple[str, str]:
        """A part's name in the outline, and a charge's price."""
        record = self.record(part)
        if part.key == "charges":
            with suppress(InputError):
                charge = records.read(Charge, finished_charge(record))
                if SUPPLIER_PRICE in charge.factors() and charge.billed_by_supplier:
                    return charge.label, "By contract"
                return charge.label, price_in_figures(charge, self.book)
            return record.get("label", "A charge"), "?"
        if part.key == "tests":
            return tariff_parts.TEST_KINDS[record["test"]], ""
        if part == HEADING:
            return "Name, sheet and date", ""
        return record.get("text", "A condition"), ""

    def _own_gas_price(self) -> str | None:
        """The name of the gas price that its utility's other rates use, if they use one."""
        rates = (t for t in self.catalog.newest() if t.utility == self.data.get("utility"))
        names = (name for rate in rates for name in rate.factors())
        return next((name for name in names if self.catalog.factors[name].is_gas), None)

    def add(self, key: str, start: Data, at: int | None = None) -> PartIndex:
        """Put a new part in the list `key`, at its end by default, and return its place."""
        entries, entry = self.data.setdefault(key, []), copy.deepcopy(start)
        if key == "charges":
            stem, taken = entry["id"], {each["id"] for each in entries}
            ids = (stem, *(f"{stem}_{n}" for n in range(2, len(taken) + 2)))
            entry["id"] = next(each for each in ids if each not in taken)
            if at is None and entry.get("price") == "gas_price":
                entry["price"] = self._own_gas_price() or "gas_price"
            if isinstance(entry.get("price"), str) and entry["price"] not in self.catalog.factors:
                del entry["price"]
        at = len(entries) if at is None else at
        entries.insert(at, entry)
        return PartIndex(key, at)

    def in_billing_unit(self, start: Data) -> Data:
        """A new part. A charge by the therm starts in the unit on its utility's bills."""
        utility = self.catalog.utilities.get(self.data.get("utility", ""))
        if utility is None or start.get("per") != "therms" or "fixed_bill" in self.data:
            return start
        return start | {"per": utility.bills_in}

    def copy(self, part: PartIndex) -> PartIndex:
        return self.add(part.key, self.record(part), part.at + 1)

    def remove(self, part: PartIndex) -> PartIndex:
        key, at = part
        del self.data[key][at]
        return PartIndex(key, max(0, at - 1)) if self.data[key] else HEADING

    def move_up(self, part: PartIndex) -> PartIndex:
        key, at = part
        self.data[key].insert(at - 1, self.data[key].pop(at))
        return PartIndex(key, at - 1)

    def checked(self, blanks: Data | None = None) -> tuple[Tariff, Catalog]:
        """The tariff, and the catalog with it. `blanks` stand in for what is not typed yet."""
        data = (blanks or {}) | self.data
        data = {"title": data.get("code", "?")} | data
        data["charges"] = [*map(finished_charge, data.get("charges", ()))]
        data["tests"] = [*map(tariff_parts.finished_test, data.get("tests", ()))]
        try:
            tariff = records.read(Tariff, data)
            self._check_place(tariff)
            return tariff, with_laid_over(self.catalog, Contents(tariffs=(tariff,)))
        except InputError as error:
            raise InputError(map(self._in_its_words, error.problems)) from None

    def _check_place(self, tariff: Tariff) -> None:
        """Refuse a tariff that has no charge, or whose code or date is taken."""
        versions = self.catalog.whole.versions.get(tariff.code, [])
        if self.purpose == "new" and versions:
            raise InputError(f"There is already a tariff {tariff.code}. Choose another code.")
        if not tariff.charges:
            raise InputError("It has no charge yet. Choose Add.")
        if self.purpose == "version" and any(v.effective == tariff.effective for v in versions):
            raise InputError(
                "A version already takes effect on that day. Choose another day, or correct "
                "that version."
            )

    def _in_its_words(self, problem: Problem) -> Problem:
        # A check of the whole catalog begins the place with the tariff's name.
        place = tuple(step for step in problem.place if not str(step).endswith(": "))
        match place:
            case ("charges" | "tests" | "conditions" as key, int(at), *rest):
                part = PartIndex(str(key), at)
                own = Problem(tuple(rest), problem.text)
                return in_its_words(own, self.inputs(part), self.line_of(part)[0])
        return in_its_words(Problem(place, problem.text), self.inputs(HEADING))
