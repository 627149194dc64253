"""The quantities that few tariffs use: volumes, mean days, weather, answers and ratchets."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

from rates_db.base.dates import months_touched
from rates_db.base.messages import message
from rates_db.base.records import read_number
from rates_db.model.bills import BILLS_A_YEAR, USUAL_BTU_FACTOR
from rates_db.model.tariff import OCCASIONAL, Charge
from rates_db.model.weather import Climate
from rates_db.pricing.charges.facts import Facts
from rates_db.pricing.charges.lines import Omission
from rates_db.pricing.charges.steps import ACTUAL_COLD, NORMAL_COLD, floor_name
from rates_db.pricing.quantities import QuantityColumn

_ALWAYS_KNOWN = frozenset(
    (None, "once", "month", "meter", "day", "therms", "transported", *OCCASIONAL)
)
_OF_THE_PREMISE = ("peak_day", "sbs_capacity")
"""What a premise has already, if it is known at all."""


def unusual_quantities(charges: Sequence[Charge]) -> list[str]:
    """The names of the charges' quantities that a bill may not have."""
    names = (name for charge in charges for name in charge.quantities())
    return [name for name in dict.fromkeys(names) if name not in _ALWAYS_KNOWN]


class Measures:
    """Some charges' quantities on each of a premise's bills, beyond the premise's own."""

    def __init__(
        self,
        names: Sequence[str],
        ratcheted: Sequence[Charge],
        facts: Facts,
        looks_back: bool,
        by_read_date: bool,
    ) -> None:
        """With `looks_back`, a ratchet sees a bill and the eleven before it, and not all bills."""
        self.facts, self.premise, self.looks_back = facts, facts.premise, looks_back
        self._ratcheted, self._by_read_date = ratcheted, by_read_date
        self._columns: dict[str, QuantityColumn] = {}
        self.gaps: list[str] = []
        """The quantities that some bill does not have."""
        for name in names:
            self._columns[name] = self._column(name)
            if any(value is None for value in self._columns[name]):
                self.gaps.append(name)
        if ("ccf" in self._columns or "mcf" in self._columns) and not self.premise.has_volumes:
            self.note_btu_factor()

    @cached_property
    def months(self) -> list[int]:
        """The calendar month whose prices and season each bill takes."""
        premise = self.premise
        if self._by_read_date:
            return [premise.read_on(bill).month for bill in premise.bills]
        return premise.months

    def add_degree_days(self, riders: Sequence[Charge], climate: Climate) -> None:
        """Give each bill its degree days, and note the riders that a bill lacks for want of any."""
        periods = [self.premise.degree_days(bill, climate) for bill in self.premise.bills]
        self._columns[ACTUAL_COLD] = [each.actual if each else None for each in periods]
        self._columns[NORMAL_COLD] = [each.normal if each else None for each in periods]
        fact = "degree days for every bill" if climate.is_known else "degree days for this area"
        for rider in riders:
            due = [at for at in range(len(periods)) if self._is_in_season(rider, at)]
            months = tuple(self.premise.bills[at].month for at in due if not periods[at])
            if months:
                some = months if len(months) < len(due) else ()
                self.facts.notes.omit(Omission(rider.group, rider.label, fact, "fact", months=some))

    def _is_in_season(self, charge: Charge, at: int) -> bool:
        return not charge.months or any(month in charge.months for month in self._seasons(at))

    def lacks_for(self, charge: Charge, at: int) -> bool:
        """Whether a bill in the charge's season is without its degree days or a quantity of it."""
        names = [*self.lacking(charge), *([ACTUAL_COLD] if charge.weather else [])]
        is_lacking = any(self._columns[name][at] is None for name in names)
        return is_lacking and self._is_in_season(charge, at)

    def _seasons(self, at: int) -> list[int]:
        """The months whose seasons price a bill. A check by days goes by all that it touches."""
        bill = self.premise.bills[at]
        if self.looks_back and not self._by_read_date:
            return [first.month for first, _ in months_touched(bill.start, bill.end)]
        return [self.months[at]]

    def lacking(self, charge: Charge) -> list[str]:
        """The charge's quantities that some bill does not have."""
        return [name for name in charge.quantities() if name in self.gaps]

    def added_columns(self) -> dict[str, QuantityColumn]:
        """The columns that the premise does not have, with the floor of each ratchet."""
        added = {name: each for name, each in self._columns.items() if name not in _OF_THE_PREMISE}
        for charge in self._ratcheted:
            floors = [self._floor(charge, at) for at in range(len(self.premise.bills))]
            added[floor_name(charge)] = floors
        return added

    def _column(self, name: str) -> QuantityColumn:
        if name in _OF_THE_PREMISE:
            return self.premise.quantities.known(name)
        return [self._measure(name, at) for at in range(len(self.premise.bills))]

    def _measure(self, name: str, at: int) -> Decimal | None:
        premise, bill = self.premise, self.premise.bills[at]
        match name:
            case "dth":
                return bill.therms / 10
            case "ccf" | "mcf":
                ccf = bill.therms / (bill.btu_factor or self.usual_btu_factor)
                return ccf if name == "ccf" else ccf / 10
            case "mean_day":
                return bill.therms / bill.days
            case "weather_therms":
                return premise.normal_therms[at] - bill.therms if premise.knows_normal else None
        answer = bill.answers[name] if name in bill.answers else self.facts.answer(name)
        return None if answer is None else read_number(answer)

    @property
    def usual_btu_factor(self) -> Decimal:
        return self.premise.case.assumed_btu_factor or USUAL_BTU_FACTOR

    def note_btu_factor(self) -> None:
        if not all(bill.btu_factor for bill in self.premise.bills):
            text = message("assumed.btu_factor", factor=self.usual_btu_factor)
            self.facts.notes.assume("btu_factor", text)

    def _floor(self, charge: Charge, at: int) -> Decimal | None:
        premise, ratchet, name = self.premise, charge.ratchet, charge.per or ""
        if ratchet is None:
            return None
        seen = range(len(premise.bills))
        if self.looks_back:
            seen = range(max(0, at + 1 - BILLS_A_YEAR), at + 1)
        wanted = set(ratchet.months or range(1, 13))
        if wanted - {self.months[n] for n in seen} and len(seen) < BILLS_A_YEAR:
            self.facts.notes.assume("ratchet", message("assumed.ratchet", label=charge.label))
        column = self._columns.get(name) or premise.quantities.known(name)
        counted = (column[n] for n in seen if self.months[n] in wanted)
        highest = max((value for value in counted if value is not None), default=None)
        return None if highest is None else ratchet.share * highest
