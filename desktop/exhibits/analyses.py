"""Every analysis, with what it asks for. The window and the command line both work from this."""

from collections.abc import Callable, Iterable
from operator import attrgetter

from msgspec import Struct

from desktop.exhibits import answers, bills, certainty, fixed_bill, high_bill, large_volume
from desktop.exhibits.model import Bullets, Exhibit, ExhibitPart, Hint, Notice
from desktop.text import phrases
from desktop.text.inputs import BUILDING_TYPES, USES, Input
from desktop.text.wording import Wording, number, wording
from rates_db.advice.comparison import Comparison
from rates_db.analysis.subject import Subject
from rates_db.base.errors import InputError
from rates_db.base.money import exactly
from rates_db.base.records import read_month
from rates_db.model.tariff import Tariff, needs_backup_fuel


class Analysis(Struct, frozen=True):
    name: str
    parts: Callable[[Wording, Subject], Iterable[ExhibitPart]]
    inputs: tuple[Input, ...] = ()
    """The keys of a case's `analysis` that it reads."""
    whole_case: bool = False
    """Whether it covers all of a case's buildings at once."""
    needs: Callable[[Tariff], object] = lambda tariff: True
    """What some rate of the caller's utility must have for it to apply."""
    is_listed: bool = True
    """Whether the window's list of analyses has it. Some have a view of their own."""

    def applies(self, comparison: Comparison | None) -> bool:
        return comparison is None or any(self.needs(r.tariff) for r in comparison.own_rates)

    @property
    def title(self) -> str:
        return self.title_in(wording())

    def title_in(self, say: Wording) -> str:
        return say.get(f"analysis.{self.name}")

    @exactly
    def exhibit(self, say: Wording, comparison: Comparison, building: int | None) -> Exhibit:
        """The analysis of a case, or of the building with an index, as staff see it."""
        title = self.title_in(say)
        if comparison.buildings and building is not None and not self.whole_case:
            if not 0 <= building < len(comparison.buildings):
                raise InputError(f"Choose a building from 1 to {len(comparison.buildings)}.")
            comparison = comparison.buildings[building]
            title += f": {comparison.case.customer.name}"
        say = say.for_caller(comparison)
        parts = list(self.parts(say, Subject(comparison, comparison.sites[0].book.catalog)))
        elsewhere = [] if self.applies(comparison) else [Notice(say.get("page.elsewhere"))]
        return Exhibit(title, [*elsewhere, *parts])

    def page(self, say: Wording, comparison: Comparison, building: int | None) -> Exhibit:
        """The analysis for the customer: without its hints to staff, and with its inputs."""
        exhibit = self.exhibit(say, comparison, building)
        parts = [part for part in exhibit.parts if not isinstance(part, Hint)]
        if not parts:
            raise InputError("It has nothing to show yet. Fill in its fields, or leave it out.")
        if comparison.buildings and building is not None and not self.whole_case:
            comparison = comparison.buildings[building]
        say = say.for_caller(comparison)
        usage = phrases.covered(say, comparison)
        used = [
            say.get("page.usage", usage=usage),
            say.get("page.prices", day=comparison.priced_on),
        ]
        used += filter(None, (_stated(say, each.key, comparison) for each in self.inputs))
        return Exhibit(exhibit.title, [*parts, Bullets(say.get("page.inputs"), used)])


def _stated(say: Wording, key: str, comparison: Comparison) -> str:
    """An input that was given, as a sentence."""
    value = getattr(comparison.case.analysis, key)
    if value is None or value == () or (key == "added_meters" and not value):
        return ""
    if key in ("appliance", "building_type"):
        names = "use" if key == "appliance" else key
        return say.get(f"input.{key}", value=say.get(f"{names}.{value}"))
    if key in ("winter", "ended_by", "fuel"):
        return say.get(f"input.{key}.{value}")
    if key in ("rate", "against") and value in comparison.columns:
        value = comparison.columns[value].name
    elif key.endswith("month"):
        value = read_month(value)
    elif key == "therms_so_far":
        value = "; ".join(number(say.unit.rounded(each)) for each in value)
    elif isinstance(value, tuple):
        value = "; ".join(map(number, value))
    return say.get(f"input.{key}", value=value)


_PAIR = (
    Input("rate", "Rate", "rate", "Best choice"),
    Input("against", "Against", "rate", "Now"),
)
_CHECKED = (Input("rate", "Rate", "rate", "The rate now"),)
_EXPLAINED = (
    Input("high_month", "Bill", "bill", "The newest"),
    Input("against_month", "Against", "bill", "Last year's, or the one before"),
    *_CHECKED,
)
_TERM = (
    Input("start_month", "Term starts", "month", "as begun, or next month"),
    Input("therms_so_far", "{title} so far", "numbers", "a number for each month", of_gas="use"),
)
_ENDED_BY = (("", "The customer"), ("company", "The company"))
_WINTERS = (("", "As it was"), ("mild", "Mild"), ("normal", "Normal"), ("hard", "Hard"))
_WHAT_IF = (
    Input("usage_percent", "Use", "number", "such as -10", unit="% change"),
    Input("gas_price", "Gas", "price", unit="$ {each}", of_gas="price"),
    Input("winter", "Winter", "choice", choices=_WINTERS),
    Input("added_meters", "Added meters", "number"),
    Input("appliance", "Add gas for", "choice", choices=(("", "Nothing new"), *USES)),
    Input(
        "building_type", "Kind of building", "choice", choices=(("", "Not given"), *BUILDING_TYPES)
    ),
    Input("square_feet", "Area", "number", unit="sq ft"),
    Input("added_therms", "Or add", "number", unit="{many}/mo", of_gas="use"),
)
_CRITICAL = (
    Input("short_percent", "Supplier short", "number", "50", unit="%"),
    Input("day_therms", "{title} that day", "number", "the peak day", of_gas="use"),
    Input("day_price", "Market price", "price", "the usual", unit="$ {each}", of_gas="price"),
)
_FUELS = (("", "A therm"), ("oil", "A gallon of oil"), ("propane", "A gallon of propane"))
_CURTAILED = (
    Input("fuel_price", "Backup fuel", "number", unit="$"),
    Input("fuel", "For", "choice", choices=_FUELS),
    Input("curtailed_days", "Days curtailed", "number", "5"),
    Input("day_therms", "{title} a day", "number", "a busy day's", of_gas="use"),
)
_SUMMARY = (
    Input("bill_month", "Month", "month", "the newest"),
    Input("bill_date", "Bill date", "date", "the pricing date"),
    Input("shared_charge", "Shared charge", "number", unit="$"),
    Input("payment", "Partial payment", "number", unit="$"),
    Input("shares", "Shares", "numbers", "by use"),
)
_LEAVING = (*_TERM, Input("ended_by", "Ended by", "choice", choices=_ENDED_BY))
_FIXED, _STORAGE = attrgetter("fixed_bill"), attrgetter("storage")


def _has_minimum(tariff: Tariff) -> bool:
    return any(charge.minimum_of for charge in tariff.charges)


ANALYSES = {
    analysis.name: analysis
    for analysis in (
        Analysis("explain", high_bill.high_bill_parts, _EXPLAINED, is_listed=False),
        Analysis("saving", answers.saving_parts, _PAIR, whole_case=True),
        Analysis("what-if", answers.what_if_parts, _WHAT_IF),
        Analysis("break-even", answers.break_even_parts, _PAIR),
        Analysis("certainty", certainty.certainty_parts),
        Analysis("check", bills.check_parts, _CHECKED, is_listed=False),
        Analysis("fixed-bill", fixed_bill.build_parts, needs=_FIXED),
        Analysis("winters", fixed_bill.replay_parts, needs=_FIXED),
        Analysis(
            "leave",
            fixed_bill.leave_parts,
            _LEAVING,
            needs=_FIXED,
        ),
        Analysis("watch", fixed_bill.watch_parts, _TERM, needs=_FIXED),
        Analysis("ledger", large_volume.ledger_parts, needs=_STORAGE),
        Analysis(
            "critical-day",
            large_volume.critical_day_parts,
            _CRITICAL,
            needs=_STORAGE,
        ),
        Analysis("minimum", large_volume.minimum_parts, needs=_has_minimum),
        Analysis(
            "curtailment",
            large_volume.curtailment_parts,
            _CURTAILED,
            needs=needs_backup_fuel,
        ),
        Analysis(
            "summary",
            bills.summary_parts,
            _SUMMARY,
            whole_case=True,
            needs=attrgetter("summary_billing"),
        ),
    )
}
