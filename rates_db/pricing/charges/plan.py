"""The charges of a tariff that apply to a premise, ready to run on its bills."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

from msgspec.structs import replace

from rates_db.base.lazy import keep
from rates_db.base.messages import message
from rates_db.base.money import ZERO, total
from rates_db.model.bills import Bill
from rates_db.model.catalog import Catalog
from rates_db.model.tariff import Charge, Tariff
from rates_db.model.utility import Utility
from rates_db.model.weather import Climate
from rates_db.pricing.charges.facts import Facts
from rates_db.pricing.charges.lines import Line, Omission
from rates_db.pricing.charges.measures import Measures
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.charges.prices import MOST_KEPT, PriceBook
from rates_db.pricing.charges.selection import selector_of
from rates_db.pricing.charges.step_maker import MadeSteps, Setting
from rates_db.pricing.charges.steps import Step
from rates_db.pricing.premise import Premise
from rates_db.pricing.quantities import QuantityTable

Steps = Sequence[Step | None]
"""A step for each monthly charge of a plan, or None for one that is not set or not in season."""


class Plan:
    """One tariff, at one day's prices, for one premise. It records what it assumes in `notes`."""

    def __init__(
        self,
        tariff: Tariff,
        book: PriceBook,
        premise: Premise,
        notes: Notes,
        is_check: bool = False,
        on_supplier_gas: bool | None = None,
        carries_gas: bool = False,
        by_read_date: bool = False,
    ) -> None:
        """Choose the charges that apply, and measure what they need.

        With `is_check`, it leaves out what the utility does not bill. With `carries_gas`, the
        utility's bill has the supplier's charges on it too. `on_supplier_gas` and `by_read_date`
        are for a tax, which takes them from the rate that it taxes.
        """
        catalog = book.catalog
        self.tariff, self.is_check = tariff, is_check
        self.by_read_date = by_read_date or tariff.priced_by == "read_date"
        utility = catalog.utilities.get(tariff.utility or "")
        self.premise = premise.at(utility)
        settled = None
        if on_supplier_gas is not None:
            settled = {"supplier_gas": on_supplier_gas, "company_gas": not on_supplier_gas}
        self.facts = Facts(self.premise, catalog.questions, notes, settled)
        selection = selector_of(tariff, catalog).select(book.day, self.facts, is_check, carries_gas)
        self.selection = selection
        self.charges, self.has_seasons = selection.charges, selection.has_seasons
        notes.take(selection.notes)
        self.measures = Measures(
            selection.unusual_quantities,
            selection.ratcheted,
            self.facts,
            is_check,
            self.by_read_date,
        )
        if selection.weather_riders:
            climate = _rider_climate(premise, utility, catalog)
            self.measures.add_degree_days(selection.weather_riders, climate)
        if self.measures.gaps or selection.has_assumptions:
            self._note_charges(notes)
        has_ledger = tariff.storage is not None and premise.has_deliveries
        self._setting = Setting(premise.case.meters, has_ledger, self.measures.usual_btu_factor)
        self.use_prices(book, notes)

    def _note_charges(self, notes: Notes) -> None:
        """Note the charges that lack a quantity, and those whose sheet states an assumption."""
        for charge in self.charges:
            self.facts.omit_for_want_of(self.measures.lacking(charge), charge)
            if charge.assumption:
                notes.assume("sheet", message("note.sheet", text=charge.assumption))

    def use_prices(self, book: PriceBook, notes: Notes) -> None:
        """From now on, price from this book of the same catalog and day, and note in `notes`.

        If the plan of its taxes has been made, call this on that plan too.
        """
        self.book, self.notes = book, notes
        self.facts.notes = notes
        self.unpriced: set[str] = set()
        """The ids of the charges found so far to have no price."""
        self._steps: dict[tuple[int, int, Decimal | None], Steps] = {}
        self._uses_btu_factor = False

    @property
    def on_supplier_gas(self) -> bool:
        """Whether the gas is a supplier's: the tariff says so, or has no gas and the case does."""
        if self.selection.has_supplier_charges:
            return True
        return self.premise.case.terms.supply != "company" and not self.selection.has_gas

    @cached_property
    def taxes(self) -> "Plan | None":
        if self.tariff.taxes is None:
            return None
        tax = self.book.catalog.tariff(self.tariff.taxes, self.book.day)
        return Plan(
            tax,
            self.book,
            self.premise,
            self.notes,
            self.is_check,
            self.on_supplier_gas,
            by_read_date=self.by_read_date,
        )

    @property
    def with_taxes(self) -> "list[Plan]":
        """The plan, and then that of its taxes if it has any."""
        return [self, self.taxes] if self.taxes else [self]

    @cached_property
    def quantities(self) -> QuantityTable:
        """Each bill's quantities, for its charges and its taxes alike."""
        table, supplied = self.premise.quantities, self.tariff.company_supplied
        if not self.premise.measured.isdisjoint(supplied):
            table = _less_company_gas(table, supplied)
        for plan in self.with_taxes:
            added = plan.measures.added_columns()
            if added:
                table = table.with_columns(added)
        return table

    def month_of(self, bill: Bill) -> int:
        """The calendar month whose prices and season a bill takes."""
        return self.premise.read_on(bill).month if self.by_read_date else bill.month.month

    def steps(
        self, month: int, season: int | None = None, btu_factor: Decimal | None = None
    ) -> list[Step]:
        """The steps for a bill of a calendar month. A charge that is not set has none.

        `season` is the month that decides seasons, for the part of a bill that lies in another.
        `btu_factor` is the bill's own, for a price that must be converted by it.
        """
        return [step for step in self.steps_by_charge(month, season, btu_factor) if step]

    def steps_by_charge(self, month: int, season: int | None, btu_factor: Decimal | None) -> Steps:
        """The steps for a bill, as `steps` gives them, with None for each charge that has none."""
        # Months that cannot differ share their steps.
        season = (season or month) if self.has_seasons else 0
        month = month if self.book.varies_by_month else 1
        usual = self._monthly(month, season, None)
        if btu_factor and self._uses_btu_factor:
            return self._monthly(month, season, btu_factor)
        return usual

    def _monthly(self, month: int, season: int, btu_factor: Decimal | None) -> Steps:
        key = (month, season, btu_factor)
        if key not in self._steps:
            self._steps[key] = self._make(self.selection.monthly, month, season, btu_factor)
        return self._steps[key]

    @property
    def distinct_months(self) -> Sequence[int]:
        """The calendar months whose steps may differ: all twelve, or just one."""
        return range(1, 13) if self.book.varies_by_month or self.has_seasons else (1,)

    @property
    def varies_by_bill(self) -> bool:
        """Whether bills may differ in their steps. It is known once one bill's have been made."""
        return self.book.varies_by_month or self.has_seasons or self._uses_btu_factor

    def left_out_of(self, at: int, month: int, season: int) -> tuple[Omission, ...]:
        """The charges that bill number `at` is without, at a month's prices and in a season."""
        notes, selection = Notes(self.notes.not_applying), self.selection
        notes.take(selection.notes)
        made = selection.kept_steps.of(selection.monthly, self.book, month, season, self._setting)
        notes.take(made.notes)
        lacking = {each.label for each in selection.monthly if self.measures.lacks_for(each, at)}
        for_facts = [each for each in self.notes.omissions() if each.lacks == "fact"]
        return (*notes.omissions(), *(each for each in for_facts if each.label in lacking))

    def one_time(self) -> tuple[Line, ...]:
        """The lines of charges that are paid once, and so stand beside the total."""
        if not self.selection.one_time:
            return ()
        steps = self._make(self.selection.one_time, 1, 0, None)
        bill = self.premise.quantities.row(0)
        return tuple(line for step in steps if step for line in step.lines(bill, ()))

    def _make(
        self, charges: Sequence[Charge], month: int, season: int, btu_factor: Decimal | None
    ) -> Steps:
        """The steps of one of the selection's lists of charges, with what they rest on noted."""
        setting = replace(self._setting, btu_factor=btu_factor) if btu_factor else self._setting
        # The key holds the selection, so no other list can take the id of one of its own.
        key = (self.selection, id(charges), month, season, setting)
        made: MadeSteps | None = self.book.kept.get(key)
        if made is None:
            made = self.selection.kept_steps.of(charges, self.book, month, season, setting)
            keep(self.book.kept, key, made, MOST_KEPT)
        if made.uses_btu_factor:
            self._uses_btu_factor = True
            self.measures.note_btu_factor()
        self.notes.take(made.notes)
        self.unpriced.update(made.unpriced)
        return made.steps


def _rider_climate(premise: Premise, utility: Utility | None, catalog: Catalog) -> Climate:
    """The weather that a rider goes by: its own utility's, even if the caller's is not known."""
    place = premise.case.terms.weather_place
    if place:
        return catalog.climate(place)
    return catalog.climate(utility.weather_place) if utility else premise.climate


def _less_company_gas(table: QuantityTable, supplied: Sequence[str]) -> QuantityTable:
    """The bills' quantities, with `transported` less the gas that the company supplied."""
    transported = []
    for bill in map(table.row, range(table.count)):
        left = bill["therms"] - total(bill.get(name, ZERO) for name in supplied)
        transported.append(max(ZERO, left))
    return table.with_columns({"transported": transported})
