"""A year of bills from a building's description: heat by degree days, and the rest evenly."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from msgspec.structs import replace

from rates_db.base.dates import Span
from rates_db.base.messages import Message, message
from rates_db.base.money import ONE, ZERO, total, whole
from rates_db.model.bills import Bill
from rates_db.model.building_use import degree_days_of, formula_for
from rates_db.model.case import Shape
from rates_db.model.description import Description
from rates_db.model.weather import Climate
from rates_db.pricing.estimate.fill import YearEstimate


class DescribedYear(YearEstimate, frozen=True, kw_only=True):
    ends: tuple[Decimal, Decimal]
    """The low and the high end of its range, as multiples of the likeliest use."""

    def scaled(self, direction: int | Decimal) -> list[Bill]:
        """The bills at the low (-1) or high (1) end of the range, or some way toward it."""
        end = self.ends[0] if direction < 0 else self.ends[1]
        ratio = ONE + abs(Decimal(direction)) * (end - ONE)
        therms = _in_whole_therms([bill.therms * ratio for bill in self.bills])
        return [replace(bill, therms=each) for bill, each in zip(self.bills, therms, strict=True)]


def described_year(building: Description, spans: Sequence[Span], climate: Climate) -> DescribedYear:
    """The likeliest bills of a building in a year of normal weather, and their range."""
    formula, degree_days = formula_for(building.is_home), degree_days_of(building, climate)
    by_use = formula.therms_by_use(building, degree_days)
    therms = _by_period(by_use, spans, climate)
    bills = tuple(Bill(*span, t, estimated=True) for span, t in zip(spans, therms, strict=True))
    low, high = (Decimal(str(end)) for end in formula.ends(building, degree_days))
    year = DescribedYear(
        bills=bills,
        shape=_shape(by_use),
        error=high - ONE,
        warning=message("estimate.described"),
        ends=(low, high),
    )
    least, most = year.therms_range
    warning = message(
        "estimate.described",
        building=in_words(building),
        therms=year.therms,
        low=least,
        high=most,
    )
    return replace(year, warning=warning)


def appliance_therms(
    building: Description, spans: Sequence[Span], climate: Climate
) -> list[Decimal]:
    """What a building's named uses alone come to, in each period of a year."""
    by_use = formula_for(building.is_home).therms_by_use(
        building, degree_days_of(building, climate)
    )
    named: dict[str, float] = {
        use: therms for use, therms in by_use.items() if use in building.uses
    }
    return _by_period(named, spans, climate)


def in_words(building: Description) -> Message:
    """A building as the formula took it, without what the formula has no figure for."""
    known = formula_for(building.is_home).uses
    *others, last = (message(f"use.{use}") for use in known if use in building.uses)
    return message(
        "estimate.building",
        type=message(f"building_type.{building.type}"),
        facts=tuple(_facts(building)),
        uses=message("list.and", first=tuple(others), last=last) if others else last,
    )


def _facts(building: Description) -> Iterator[Message]:
    yield message("estimate.area", area=building.square_feet)
    if building.is_home and building.built:
        yield message("estimate.built", year=str(building.built))
    if building.is_home and building.people:
        yield message("estimate.people", count=building.people)
    if building.degree_days is not None:
        yield message("estimate.degree_days", value=building.degree_days)


def _by_period(by_use: dict[str, float], spans: Sequence[Span], climate: Climate) -> list[Decimal]:
    heat = Decimal(round(by_use.get("heat", 0)))
    rest = round(sum(by_use.values())) - heat
    days = [(end - start).days for start, end in spans]
    therms = [rest * count / sum(days) for count in days]
    if heat:
        cold = [climate.between(*span).normal for span in spans]
        weights = cold if any(cold) else [*map(Decimal, days)]
        therms = [t + heat * w / total(weights) for t, w in zip(therms, weights, strict=True)]
    return _in_whole_therms(therms)


def _in_whole_therms(therms: Sequence[Decimal]) -> list[Decimal]:
    """Whole therms that keep the total, since it is the running sum that is rounded."""
    sums = [whole(total(therms[: count + 1])) for count in range(len(therms))]
    return [after - before for before, after in zip([ZERO, *sums], sums, strict=False)]


def _shape(by_use: dict[str, float]) -> Shape:
    """The load shape that is nearest to a building's."""
    if "heat" not in by_use:
        return "steady"
    return "heating" if by_use["heat"] > 0.65 * sum(by_use.values()) else "mixed"
