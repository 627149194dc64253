"""Every rate in the catalog side by side, with what the customer pays now and could do instead."""

from datetime import date
from decimal import Decimal
from functools import cached_property

from msgspec.structs import asdict, replace

from rates_db.advice import buildings
from rates_db.advice.advise import advise
from rates_db.advice.answers import answer_to, detail_of
from rates_db.advice.board import sheets_board
from rates_db.advice.choices import choices_at
from rates_db.advice.described import advise_described
from rates_db.advice.kinds import KINDS
from rates_db.advice.notices import billed_warnings, warnings_at
from rates_db.advice.now import Position, matched_together, position_at
from rates_db.advice.read_out import items_to_read
from rates_db.advice.record import Advice, Board
from rates_db.advice.several import advise_several
from rates_db.advice.side_by_side import differing_rates, with_every_rate, without_a_utility
from rates_db.advice.situation import Situation
from rates_db.advice.terms import sheet_terms
from rates_db.advice.verdict import Choice
from rates_db.base.errors import InputError, Problem, refuse
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import exactly, total
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.pricing.case_checks import naming_faults
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.site import site_of


class Comparison(Situation, frozen=True, kw_only=True, dict=True):
    """A situation with its advice. Each part is worked out when it is first asked for."""

    buildings: tuple["Comparison", ...] = ()
    position: Position | None = None
    """Where the customer stands, if there is one building."""
    file_warnings: tuple[Message, ...] = ()
    """What the reader said of the usage file, if the case came from one."""
    earlier_dollars: tuple[tuple[date, Decimal], ...] = ()
    """The month and amount of each earlier bill, where a high bill has only dollars.

    They change no price, and a case has no place for them.
    """

    @cached_property
    @exactly
    def sheets(self) -> Board:
        """Every rate side by side, by its sheet alone."""
        return sheets_board(self)

    @cached_property
    @exactly
    def advice(self) -> Advice:
        if not self.knows_utility:
            return without_a_utility(self, self.sheets)
        if self.is_described and not self.case.offers:
            return advise_described(self)
        return advise_several(self, self.buildings) if self.buildings else advise(self)

    @cached_property
    @exactly
    def advice_with_every_rate(self) -> Advice:
        """The advice for a view that has every rate side by side, whatever the utility."""
        if self.advice.is_side_by_side:
            return self.advice
        return with_every_rate(self, self.advice, self.sheets)

    @exactly
    def answer_to(self, choice: Choice) -> tuple[Message, ...]:
        """Any choice's verdict, in the sentences that it would have if it led."""
        return (answer_to(choice, self), *detail_of(choice, self))

    @exactly
    def terms_of(self, rate: RateResult) -> tuple[Message, ...]:
        """The terms to read out before a choice is taken, or those of any other rate's sheet."""
        choice = self.choice(rate.code)
        return tuple(KINDS[choice.kind].terms(choice) if choice else sheet_terms(rate))

    @exactly
    def read_out(self, code: str | None) -> tuple[Message, ...]:
        """The items that a caller must hear before going ahead with a column of either board."""
        return items_to_read(self, self.advice, code)

    @property
    def differing_rates(self) -> list[str]:
        return differing_rates(self)

    @cached_property
    @exactly
    def warnings(self) -> tuple[Message, ...]:
        if self.position:
            return distinct((*warnings_at(self, self.position.caller.sheets), *self.file_warnings))
        names = [each.case.customer.name for each in self.buildings]
        found = buildings.warnings_of(names, [each.warnings for each in self.buildings])
        if self.case.terms.paid:
            found += self.billed_warnings
        if self.case.terms.fixed_amount or self.case.terms.renewal_amount:
            found.append(message("warning.not_inherited.fixed_amount"))
        return distinct(found)

    @property
    def billed_warnings(self) -> list[Message]:
        """The warnings that are about the dollars of the customer's bills."""
        return list(billed_warnings(self))

    @property
    def saving(self) -> Decimal | None:
        """The largest saving that may be claimed; with several buildings, the sum of theirs."""
        if self.buildings:
            return total(filter(None, (each.saving for each in self.buildings))) or None
        best = buildings.largest_saving(self)
        return -best.difference if best and best.difference else None


@exactly
def compare(case: Case, catalog: Catalog) -> Comparison:
    """Price a case under every rate. Raises InputError if the catalog rules the case out."""
    if not case.buildings:
        return comparison_at(_position(case, catalog))
    refuse(naming_faults(case, catalog))
    positions, problems = [], list[Problem]()
    for row, building in enumerate(case.by_building()):
        try:
            positions.append(_position(building, catalog))
        except InputError as error:
            problems += [problem.under("buildings", row) for problem in error.problems]
    refuse(problems)
    if case.terms.paid:
        positions = matched_together(positions, case.terms.paid)
    each = tuple(map(comparison_at, positions))
    return Comparison(**asdict(buildings.combine(case, each, case.terms.paid)), buildings=each)


@exactly
def compare_today(case: Case, catalog: Catalog) -> Comparison:
    """One building's comparison without any later prices, which a batch has no column for."""
    return comparison_at(position_at(site_of(case, catalog)))


def _position(case: Case, catalog: Catalog) -> Position:
    return position_at(replace(site_of(case, catalog), looks_ahead=True))


def comparison_at(position: Position) -> Comparison:
    """The comparison for one building."""
    caller = position.caller
    return Comparison(
        case=caller.case,
        span=caller.site.span,
        by_sheet=caller.rates,
        now=position.now,
        choices=choices_at(position),
        sites=(caller.site,),
        position=position,
    )
