"""Every analysis, with what it asks for. The window and the command line both work from this."""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import Literal

from msgspec import Struct

from desktop.exhibits import answers, bills, certainty, fixed_bill, large_volume
from desktop.exhibits.model import Exhibit, Part
from rates_db.analysis.subject import Subject
from rates_db.base.errors import InputError
from rates_db.base.money import exactly
from rates_db.model.catalog import Catalog
from rates_db.model.tariff import Tariff, needs_backup_fuel
from rates_db.pricing.result import Comparison

_ELSEWHERE = "This is about a rate of another utility, which cannot be had at this address."


class Input(Struct, frozen=True):
    """A key of a case's `analysis`, as a form asks for it."""

    key: str
    label: str
    kind: Literal["number", "numbers", "date", "month", "rate", "choice"] = "number"
    hint: str = ""
    choices: tuple[tuple[str, str], ...] = ()


class Analysis(Struct, frozen=True):
    name: str
    title: str
    parts: Callable[[Subject], Iterable[Part]]
    inputs: tuple[Input, ...] = ()
    whole_case: bool = False
    """Whether it covers all of a case's buildings at once."""
    needs: Callable[[Tariff], object] = lambda tariff: True
    """What some rate of the caller's utility must have for it to apply."""

    def applies(self, comparison: Comparison | None) -> bool:
        return comparison is None or any(self.needs(r.tariff) for r in comparison.own_rates)

    @exactly
    def exhibit(self, comparison: Comparison, catalog: Catalog, building: int | None) -> Exhibit:
        title = self.title
        if comparison.buildings and building is not None and not self.whole_case:
            if not 0 <= building < len(comparison.buildings):
                raise InputError(f"Choose a building from 1 to {len(comparison.buildings)}.")
            comparison = comparison.buildings[building]
            title += f": {comparison.case.customer.name}"
        parts = list(self.parts(Subject(comparison, catalog)))
        return Exhibit(title, parts if self.applies(comparison) else [_ELSEWHERE, *parts])


_PAIR = (
    Input("rate", "Rate", "rate", "Best choice"),
    Input("against", "Against", "rate", "Now"),
)
_CHECKED = (Input("rate", "Rate", "rate", "The rate now"),)
_TERM = (
    Input("start_month", "Term starts", "month", "as begun, or next month"),
    Input("therms_so_far", "Therms so far", "numbers", "a number for each month"),
)
_ENDED_BY = (("", "The customer"), ("company", "The company"))
_WINTERS = (("", "As it was"), ("mild", "Mild"), ("normal", "Normal"), ("hard", "Hard"))
_WHAT_IF = (
    Input("usage_percent", "Use, % change", hint="such as -10"),
    Input("gas_price", "Gas, $ a therm"),
    Input("winter", "Winter", "choice", choices=_WINTERS),
    Input("added_therms", "Appliance, therms/mo"),
    Input("added_meters", "Added meters"),
)
_CRITICAL = (
    Input("short_percent", "Supplier short, %", hint="50"),
    Input("day_therms", "Therms that day", hint="the peak day"),
    Input("day_price", "Market price, $ a therm", hint="the usual"),
)
_CURTAILED = (
    Input("fuel_price", "Backup fuel, $ a therm"),
    Input("curtailed_days", "Days curtailed", hint="5"),
    Input("day_therms", "Therms a day", hint="a busy day's"),
)
_SUMMARY = (
    Input("bill_month", "Month", "month", "the newest"),
    Input("bill_date", "Bill date", "date", "the pricing date"),
    Input("shared_charge", "Shared charge, $"),
    Input("payment", "Partial payment, $"),
    Input("shares", "Shares", "numbers", "by therms"),
)
_LEAVING = (*_TERM, Input("ended_by", "Ended by", "choice", choices=_ENDED_BY))
_FIXED, _STORAGE = attrgetter("fixed_bill"), attrgetter("storage")


def _has_minimum(tariff: Tariff) -> bool:
    return any(charge.minimum_of for charge in tariff.charges)


ANALYSES = {
    analysis.name: analysis
    for analysis in (
        Analysis("saving", "What would I save?", answers.saving_parts, _PAIR, whole_case=True),
        Analysis("what-if", "What if?", answers.what_if_parts, _WHAT_IF),
        Analysis("break-even", "When would the other rate win?", answers.break_even_parts, _PAIR),
        Analysis("certainty", "How sure is that?", certainty.certainty_parts),
        Analysis("check", "Is my bill right?", bills.check_parts, _CHECKED),
        Analysis("fixed-bill", "How the fixed bill is built", fixed_bill.build_parts, needs=_FIXED),
        Analysis("winters", "The fixed bill in 30 winters", fixed_bill.replay_parts, needs=_FIXED),
        Analysis(
            "leave",
            "What if I leave the fixed bill?",
            fixed_bill.leave_parts,
            _LEAVING,
            needs=_FIXED,
        ),
        Analysis("watch", "Usage watch and renewal", fixed_bill.watch_parts, _TERM, needs=_FIXED),
        Analysis("ledger", "Storage ledger", large_volume.ledger_parts, needs=_STORAGE),
        Analysis(
            "critical-day",
            "One Critical Day",
            large_volume.critical_day_parts,
            _CRITICAL,
            needs=_STORAGE,
        ),
        Analysis("minimum", "The minimum bill", large_volume.minimum_parts, needs=_has_minimum),
        Analysis(
            "curtailment",
            "Days on backup fuel",
            large_volume.curtailment_parts,
            _CURTAILED,
            needs=needs_backup_fuel,
        ),
        Analysis(
            "summary",
            "Summary bill",
            bills.summary_parts,
            _SUMMARY,
            whole_case=True,
            needs=attrgetter("summary_billing"),
        ),
    )
}
