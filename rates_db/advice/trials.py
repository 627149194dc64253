"""An option's bills, tried at other values of the figures that nobody gave."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache

from msgspec.structs import replace

from rates_db.advice.caller import Caller, CallerBook, Match, Option, regular_gas_of
from rates_db.advice.unknowns import (
    GAS,
    Unknown,
    likely_range,
    open_months,
    unknown_factor,
    with_guesses_as_factors,
)
from rates_db.base.messages import message
from rates_db.base.money import ONE, ZERO, cents, total, whole
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.model.case import Meter
from rates_db.model.catalog import Catalog
from rates_db.model.factors import THERMS_IN
from rates_db.model.tariff import ONE_TIME, Charge
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.rates.totals import Repricer

Trial = Mapping[str, Decimal]
"""Values for some unknowns, by name. The others stay as they were priced."""

LATER_PRICE = Unknown("then", "then", message("unknown.then"), "$/therm", *GAS)
"""An offer's price after its term."""
USAGE = Unknown("usage", "usage", message("unknown.usage"), "ends", -ONE, ONE)
"""An estimated year, from the low end of its range to the high."""
METER_SIZE = Unknown(
    "meter_size", "premise", message("unknown.meter_size"), "cfh", ONE, ONE * 10**8
)
PEAK_DAY = Unknown(
    "peak_day", "premise", message("unknown.peak_day"), "times", Decimal("0.75"), Decimal("1.25")
)
MOST_OVER_MATCH = Decimal("0.15")
"""Dollars a therm by which the company's gas may exceed the price found from the bills.

It is over that price only if some of the charges that we could not price are credits.
"""

Values = Decimal | tuple[Decimal | None, ...]


class Trials:
    """One option at one building."""

    def __init__(self, caller: Caller, option: Option, rate: RateResult) -> None:
        self.caller, self.option, self.rate = caller, option, rate
        self._totals: dict[object, list[Decimal]] = {(): [bill.total for bill in rate.bills]}

    @cached_property
    def book(self) -> PriceBook:
        return self._book({})

    def _book(self, values: Mapping[str, Values]) -> PriceBook:
        book = self.caller.site.book
        overrides = tuple({**book.overrides, **values}.items())
        catalog = with_guesses_as_factors(book.catalog)
        return _kept_book(catalog, book.day, overrides, self.caller.gas_match)

    @cached_property
    def _repricer(self) -> Repricer:
        return self._repricer_for(self.option, self.caller.site.premise)

    def _repricer_for(self, option: Option, premise: Premise) -> Repricer:
        tariff = self.caller.tariff(option, self.book.catalog, self.book.day)
        return Repricer(tariff, premise, self.book)

    @property
    def charges(self) -> list[Charge]:
        return self._repricer.charges

    @cached_property
    def charges_by_name(self) -> dict[str, list[Charge]]:
        """The charges of its bills that each factor, or fact of the premise, bears on."""
        found: dict[str, list[Charge]] = {}
        for charge in self.charges:
            if charge.per not in ONE_TIME:
                for name in self._names_in(charge):
                    found.setdefault(name, []).append(charge)
        return found

    def _names_in(self, charge: Charge) -> Iterator[str]:
        regular = regular_gas_of(self.book.catalog)
        for name in charge.factors():
            value = self.book.in_force(name, 1) if name in regular else None
            is_own = value is not None and value.factor.name == name
            yield name if is_own else regular.get(name, name)
        if charge.meter_sizes:
            yield METER_SIZE.name
        if charge.per == "peak_day":
            yield PEAK_DAY.name

    @cached_property
    def unknowns(self) -> dict[str, Unknown]:
        """What its bills rest on that nobody gave, by name."""
        found = [self._unknown(name, each[0]) for name, each in self.charges_by_name.items()]
        year, offer = self.caller.site.year, self.option.offer
        if year and year.error:
            found.append(USAGE)
        if offer and offer.then is None and (offer.months or BILLS_A_YEAR) < BILLS_A_YEAR:
            found.append(LATER_PRICE)
        return {each.name: each for each in found if each}

    def _unknown(self, name: str, charge: Charge) -> Unknown | None:
        premise = self.caller.site.premise
        if name == METER_SIZE.name:
            is_unsized = any(meter.capacity_cfh is None for meter in premise.case.meters)
            return METER_SIZE if is_unsized else None
        if name == PEAK_DAY.name:
            is_guessed = any(bill.peak_day is None for bill in premise.bills)
            return PEAK_DAY if is_guessed and self.rate.utility.peak_day else None
        key = ("unknown", name, charge.id, charge.billed_by_supplier)
        if key not in self.book.kept:
            self.book.kept[key] = self._narrowed(unknown_factor(name, charge, self.book))
        unknown: Unknown | None = self.book.kept[key]
        marked = self.caller.site.book.catalog.not_applying(self.rate.tariff)
        return None if unknown and unknown.is_unset and name in marked else unknown

    def _narrowed(self, unknown: Unknown | None) -> Unknown | None:
        """The unknown, with its high end held near any gas price matched to the bills."""
        match = self.caller.gas_match
        matched_names = match.gas_factors if match and match.source == "bills" else ()
        if unknown is None or unknown.name not in matched_names:
            return unknown
        values = (self.book.in_force(unknown.name, month) for month in range(1, 13))
        matched = max(each.value for each in values if each)
        most = matched + MOST_OVER_MATCH * THERMS_IN[unknown.unit]
        return replace(unknown, high=min(unknown.high, most))

    @cached_property
    def gas_price(self) -> Unknown | None:
        """The company's gas price, known or not, if it is one factor."""
        catalog = self.book.catalog
        names = [
            name
            for name, charges in self.charges_by_name.items()
            if name in catalog.gas_factors and not charges[0].billed_by_supplier
        ]
        if len(names) != 1 or self.rate.uses_supplier:
            return None
        factor = catalog.factors[names[0]]
        low, high = likely_range(factor, self.charges_by_name[factor.name][0], (), catalog)
        return Unknown(factor.name, "company_gas", factor.label, factor.unit, low, high)

    @property
    def gas_a_therm(self) -> Decimal:
        """The mean price of the gas itself, before tax."""
        site, fixed = self.caller.site, self.rate.fixed_bill
        gas = {charge.id for charge in site.book.catalog.gas_charges(self.rate.tariff)}
        parts = fixed.items if fixed else self.rate.bills
        amount = total(x.amount for part in parts for x in part.lines if x.item.charge in gas)
        therms = fixed.normal_therms if fixed else site.premise.therms
        return amount / therms if therms else ZERO

    @cached_property
    def one_time_unknowns(self) -> list[Unknown]:
        """The one-time charges whose prices nobody gave. Each range is of dollars left out."""
        charges = [charge for charge in self.charges if charge.per in ONE_TIME]
        found = [self._unknown(name, charge) for charge in charges for name in charge.factors()]
        return [each for each in found if each and each.is_unset]

    def bill_totals(self, trial: Trial) -> list[Decimal]:
        """The total of each bill."""
        own = tuple(sorted(each for each in trial.items() if self._moves(*each)))
        if own not in self._totals:
            self._totals[own] = self._priced(dict(own))
        return self._totals[own]

    def total(self, trial: Trial) -> Decimal:
        return total(self.bill_totals(trial))

    def _moves(self, name: str, value: Decimal) -> bool:
        """Whether a trial value can change this option's bills."""
        unknown = self.unknowns.get(name)
        if unknown is None:
            return name in self.charges_by_name and name in self.book.catalog.factors
        # A factor that is not set added nothing to the bills, so a trial of zero changes nothing.
        return not (unknown.is_unset and value == 0)

    def _priced(self, trial: dict[str, Decimal]) -> list[Decimal]:
        option, premise = self.option, self._premise(trial)
        if option.offer and LATER_PRICE.name in trial:
            option = replace(option, offer=replace(option.offer, then=trial[LATER_PRICE.name]))
        is_usual = option is self.option and premise is self.caller.site.premise
        repricer = self._repricer if is_usual else self._repricer_for(option, premise)
        factors = {
            n: self._values(n, v) for n, v in trial.items() if n in self.book.catalog.factors
        }
        return repricer.bill_totals(self._book(factors))

    def _values(self, name: str, value: Decimal) -> Values:
        """A factor's trial value. One that is known for some months keeps those."""
        unknown = self.unknowns.get(name)
        if unknown is None or not self.book.varies_by_month:
            return value
        months = open_months(name, self.book, unknown.role == "supplier_gas")
        if len(months) == 12:
            return value
        return tuple(value if month in months else None for month in range(1, 13))

    def _premise(self, trial: Trial) -> Premise:
        """The premise at a trial's usage, meter size and peak days."""
        site = self.caller.site
        premise = site.premise
        if site.year and USAGE.name in trial:
            scaled = site.year.scaled(trial[USAGE.name])
            ratios = [
                new.therms / old.therms if old.therms else ONE
                for new, old in zip(scaled, premise.metered, strict=True)
            ]
            used = [cents(b.therms * ratio) for b, ratio in zip(premise.bills, ratios, strict=True)]
            normal = [whole(t * r) for t, r in zip(premise.normal_therms, ratios, strict=True)]
            premise = premise.as_if_metered(used, normal)
        if METER_SIZE.name in trial:
            size = trial[METER_SIZE.name]
            meters = tuple(Meter(meter.capacity_cfh or size) for meter in premise.case.meters)
            premise = replace(premise, case=replace(premise.case, meters=meters))
        formula = self.rate.utility.peak_day
        if formula and PEAK_DAY.name in trial:
            bills = list(premise.bills)
            for at, bill in enumerate(bills):
                if bill.peak_day is None:
                    peak = whole(formula.peak_of(bill) * trial[PEAK_DAY.name])
                    bills[at] = replace(bill, peak_day=peak)
            premise = replace(premise, bills=tuple(bills))
        return premise

    def therms_at(self, usage: Decimal) -> Decimal:
        """The year's therms at a value of USAGE."""
        return self._premise({USAGE.name: usage}).therms


@lru_cache(maxsize=256)
def _kept_book(
    catalog: Catalog, day: date, overrides: tuple[tuple[str, Values], ...], match: Match | None
) -> PriceBook:
    """A cached price book. The next key or account is usually tried at the same values."""
    return CallerBook(catalog, day, dict(overrides), match)
