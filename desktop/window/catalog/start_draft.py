"""All that is entered in "Start with my utility", right or wrong, until it is saved whole."""

from collections.abc import Sequence
from datetime import date
from typing import TypeVar

from msgspec.structs import replace

from desktop.services import own_utility
from desktop.services.own_utility import FirstRate, OwnUtility, RealBill
from desktop.text.inputs import Input
from desktop.window.catalog import start_inputs
from desktop.window.forms.builder import Data, in_its_words
from rates_db.analysis.proposal import with_laid_over
from rates_db.base import records
from rates_db.base.errors import InputError
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents, laid_over
from rates_db.model.tariff import Tariff
from rates_db.pricing.bill_check import BillCheck
from rates_db.storage.catalog import edits
from rates_db.storage.catalog.store import CatalogStore

R = TypeVar("R", OwnUtility, FirstRate, RealBill)


def _read(kind: type[R], data: Data, inputs: Sequence[Input]) -> R:
    try:
        return records.read(kind, data)
    except InputError as error:
        raise InputError(in_its_words(each, inputs) for each in error.problems) from None


class UnsavedStore(CatalogStore):
    """A catalog for the tariff editor that keeps what is added in memory, and writes no file."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog, self.added = catalog, Contents()

    def catalog(self) -> Catalog:
        return self._catalog

    def add(self, contents: Contents, who: str, why: str, dry_run: bool = False) -> Catalog:
        after = with_laid_over(self._catalog, contents)
        if not dry_run:
            self._catalog, self.added = after, laid_over(contents, self.added)
        return after


class StartDraft:
    def __init__(self, catalog: Catalog) -> None:
        self.before, self.today = catalog, date.today()
        self.typed: dict[str, Data] = {"utility": {}, "rate": {}, "bill": {}}
        self.weather = Contents()
        self.edited = Contents()
        """What the full tariff form made: the rate, and any factor or question that it needs."""

    def utility(self) -> OwnUtility:
        """The utility as it is typed. InputError says why it cannot be added."""
        utility = _read(OwnUtility, self.typed["utility"], start_inputs.UTILITY)
        own_utility.utility_entry(utility, self.before)
        return utility

    def bill(self) -> RealBill | None:
        """The real bill, or None if nothing of it is typed."""
        typed = self.typed["bill"]
        return _read(RealBill, typed, start_inputs.BILL) if typed else None

    def contents(self, bill: RealBill | None = None) -> Contents:
        """All that is new, with the rate as its first tariff."""
        rate = _read(FirstRate, self.typed["rate"], start_inputs.RATE)
        made = own_utility.first_contents(self.utility(), rate, bill, self.before, self.today)
        tariff, *taxes = made.tariffs
        if self.edited.tariffs:
            tariff = replace(self.edited.tariffs[0], effective=tariff.effective)
        return replace(
            laid_over(self.edited, laid_over(self.weather, made)), tariffs=(tariff, *taxes)
        )

    def rate(self, bill: RealBill | None = None) -> tuple[Tariff, Catalog]:
        """The rate, and the catalog as it would be with it."""
        contents = self.contents(bill)
        return contents.tariffs[0], with_laid_over(self.before, contents)

    def check(self) -> BillCheck | None:
        bill = self.bill()
        return own_utility.check_bill(bill, *self.rate(bill), self.today) if bill else None

    def gas_price_days(self) -> list[date]:
        """The days from which the utility's gas prices hold, earliest first."""
        code = own_utility.utility_entry(self.utility(), self.before).code
        _, catalog = self.rate(self.bill())
        gas = catalog.factors[f"{code}.gas"]
        return sorted(each.effective for each in gas.values if each.effective)

    def is_matched(self) -> bool:
        check = self.check()
        return check is not None and check.bills[0].difference == 0

    def finished(self, who: str, retires_others: bool) -> Contents:
        """The whole change: the utility is ours, and its rate is signed off if the bill matched."""
        contents = self.contents(self.bill())
        tariff, catalog = self.rate(self.bill())
        others = self.before.whole.utilities.values()
        retired = [each.code for each in others if retires_others or each.retired]
        contents = laid_over(edits.our_utility(catalog, tariff.utility, retired), contents)
        if self.is_matched():
            contents = laid_over(edits.sign_off(tariff, who, self.today), contents)
        return contents
