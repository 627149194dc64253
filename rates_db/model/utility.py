"""A gas utility, which files rates."""

from decimal import Decimal
from typing import Annotated, Literal

from rates_db.base.money import whole
from rates_db.base.records import Record, Within
from rates_db.model.bills import Bill

BillingUnit = Literal["therms", "dth", "ccf", "mcf"]


class PeakFormula(Record, frozen=True):
    """How a utility guesses a peak day: the use of every `of` days falls on `days` of them."""

    days: Annotated[Decimal, Within(1, 366)]
    of: Annotated[Decimal, Within(1, 366)]

    def peak_of(self, bill: Bill) -> Decimal:
        return whole(bill.therms * self.of / (bill.days * self.days))


class Utility(Record, frozen=True):
    code: str
    name: str
    short_name: str
    weather_place: str = ""
    """Whose degree days its customers have. Without any, all that needs none is still priced."""
    peak_day: PeakFormula | None = None
    """With none, a charge on the peak day is not included for a bill that does not give one."""
    ours: bool = False
    """Whether it is the utility that keeps this catalog. Its rates and callers come first."""
    retired: bool = False
    """Whether it is put away, with its rates and all that only they use. Nothing is deleted."""
    bills_in: BillingUnit = "therms"
    """The unit of gas on its bills."""
