"""The case that a draft comes to. A fault in it is traced to the field where it was typed."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import msgspec
from msgspec.structs import replace

from desktop.draft.dates import iso_date
from desktop.draft.from_case import laid_over
from desktop.draft.in_unit import btu_factor_of, in_therms, price_a_therm, typed_btu_factor
from desktop.draft.model import BUILDING_TERMS, BuildingDraft, Draft, OfferDraft
from desktop.text.billing_unit import unit_named
from desktop.text.wording import wording
from rates_db.base import money, records
from rates_db.base.dates import DAY, add_months, month_of
from rates_db.base.errors import InputError, Place, Problem, quoted, refuse
from rates_db.base.money import exactly, plain
from rates_db.model.analysis_inputs import AnalysisInputs
from rates_db.model.bills import BILLS_A_YEAR, USUAL_BTU_FACTOR
from rates_db.model.case import ANY_UTILITY, OTHER_RATE, Case, Customer
from rates_db.model.case_file import parse_case
from rates_db.model.units import CCF_IN, check_btu_factor, to_therms

if TYPE_CHECKING:
    from rates_db.advice.comparison import Comparison

CaseData = dict[str, Any]
"""Part of a case file, not yet validated."""
_EMPTY: tuple[object, ...] = ("", None, {}, [])
_WHO = ("name", "account", "address", "mailing_address", "phone", "email")
_DATES = ("start", "end")
_BY_THE_YEAR = ("level_payments", "leave_or_renew")
"""The reasons whose answer needs a year, which is estimated if there are fewer bills."""


def compare_draft(
    draft: Draft,
    compare: Callable[[Case], Comparison],
    asked: AnalysisInputs | None = None,
    bills_in: str = "therms",
) -> Comparison:
    """What a draft comes to. The problems of an InputError have their places in the draft."""
    writer = _CaseWriter(draft, bills_in)
    refuse(writer.problems)
    try:
        found = compare(replace(parse_case(writer.data), analysis=asked or AnalysisInputs()))
    except InputError as error:
        raise InputError(map(writer.in_draft, error.problems)) from None
    earlier = writer.earlier_dollars
    if not earlier:
        return found
    buildings = tuple(
        replace(each, earlier_dollars=earlier.get(at, ()))
        for at, each in enumerate(found.buildings)
    )
    return replace(found, buildings=buildings, earlier_dollars=() if buildings else earlier[0])


def renamed(comparison: Comparison, draft: Draft, key: str) -> Comparison | None:
    """A comparison with one more key typed in who the caller is, which changes no price.

    None if the key is for something that can, or if what is typed is wrong.
    """
    if key not in _WHO:
        return None
    try:
        read = records.read(Customer, {key: getattr(draft.customer, key)})
    except InputError:
        return None
    customer = replace(comparison.case.customer, **{key: getattr(read, key)})
    return replace(comparison, case=replace(comparison.case, customer=customer))


def analysis_inputs(draft: Draft) -> AnalysisInputs:
    """The analyses' inputs. They are read apart, so that a fault in one holds up no comparison."""
    try:
        return records.read(AnalysisInputs, in_therms(_data(draft.analysis), btu_factor_of(draft)))
    except InputError as error:
        raise InputError(problem.under("analysis") for problem in error.problems) from None


def place_in_draft(draft: Draft, place: Place) -> Place:
    """Where in a draft some place of its case is typed."""
    return _CaseWriter(draft).in_draft(Problem(place, "")).place


def _data(typed: object) -> Any:
    """Part of a draft as plain data, without its empty fields."""
    return _pruned(msgspec.json.decode(msgspec.json.encode(typed)))


def _pruned(value: Any) -> Any:
    if isinstance(value, dict):
        parts = {key: _pruned(part) for key, part in value.items()}
        return {key: part for key, part in parts.items() if part not in _EMPTY}
    if isinstance(value, list):
        return [_pruned(part) for part in value]
    return value.strip() if isinstance(value, str) else value


class _CaseWriter:
    """Writes a draft as case data, and remembers where each part of that came from."""

    def __init__(self, draft: Draft, bills_in: str = "therms") -> None:
        self.draft, self._bills_in = draft, bills_in
        self.problems: list[Problem] = []
        self.earlier_dollars: dict[int, tuple[tuple[date, Decimal], ...]] = {}
        """For a building whose high bill has only dollars, the months and dollars before it."""
        self._rows: dict[int, list[int]] = {}
        """For each building, the grid row of each of its bills."""
        self._totals: dict[int, Place] = {}
        """For a building whose year is estimated from a total, the field that holds the total."""
        self._offers = [n for n, offer in enumerate(draft.offers) if _data(replace(offer, unit=""))]
        """The row of each offer that has been begun."""
        self._assumed_btu_factor = ""
        self.data = self._whole_call()
        self.data["offers"] = [self._offer(draft.offers[row]) for row in self._offers]
        if len(draft.buildings) == 1:
            self.data |= self._usage(0, draft.building)
        else:
            self.data["buildings"] = [self._building(*each) for each in enumerate(draft.buildings)]
        btu_factor = self._factor_of_totals() or self._assumed_btu_factor
        if btu_factor:
            self.data["assumed_btu_factor"] = btu_factor

    def _factor_of_totals(self) -> str:
        """The one Btu factor typed for a call by volume that has no bill to hold it, or "".

        The case's own factor is then its only place, and turns the therms back into the volume.
        """
        buildings = self.draft.buildings
        has_usage = any(each.days or any(row.therms for row in each.rows) for each in buildings)
        factors = {typed_btu_factor(each) for each in buildings}
        if self._bills_in not in CCF_IN or has_usage or len(factors) > 1:
            return ""
        return str(factors.pop() or "")

    def _whole_call(self) -> CaseData:
        """What holds for every building. The only building's terms and answers are among it."""
        draft = self.draft
        terms, answers = draft.terms, draft.answers
        if len(draft.buildings) == 1:
            terms = laid_over(draft.building.terms, terms)
            answers = answers | draft.building.answers
        typed: CaseData = _data(
            {
                "customer": draft.customer,
                "priced_on": draft.priced_on,
                "terms": terms,
                "answers": answers,
                "factors": draft.factors,
                "reason": draft.reason,
            }
        )
        data = typed | self._in_therms(typed)
        if data != typed and self._bills_in in CCF_IN and not typed_btu_factor(draft.building):
            self._assumed_btu_factor = str(USUAL_BTU_FACTOR)
        data.setdefault("customer", {})["language"] = draft.paper.language
        return data

    def _building(self, at: int, building: BuildingDraft) -> CaseData:
        """One of several buildings."""
        own = {key: getattr(building, key) for key in ("name", "address", "account", "answers")}
        data: CaseData = {"name": f"Building {at + 1}"} | _data(own)
        return data | self._in_therms(_data({"terms": building.terms})) | self._usage(at, building)

    @property
    def _unit(self) -> str:
        return wording().in_unit(unit_named(self._bills_in)).unit_word("many")

    def _in_therms(self, data: CaseData) -> CaseData:
        """The terms and factors of some data, which may have been typed in the utility's unit."""
        factor = btu_factor_of(self.draft)
        return {key: in_therms(data[key], factor) for key in ("terms", "factors") if key in data}

    def _offer(self, offer: OfferDraft) -> CaseData:
        """An offer, with its prices by the therm."""
        data: CaseData = _data(replace(offer, unit=""))
        if offer.unit == "therm":
            return data
        for key in ("price", "then"):
            typed = data.get(key)
            if isinstance(typed, str):
                data[key] = self._by_the_therm(typed, offer.unit)
            elif typed:
                data[key] = [self._by_the_therm(each, offer.unit) for each in typed]
        return data

    @exactly
    def _by_the_therm(self, typed: str, unit: str) -> str:
        """A price in an offer's unit, by the therm. What is no number stays as it is."""
        try:
            price = records.read_number(typed)
        except InputError:
            return typed
        therms = self._therms_in(unit)
        if self._bills_in in CCF_IN:  # It is shown by volume again, to the last digit.
            return price_a_therm(price, therms)
        return plain(round(price / therms, 6))

    def _therms_in(self, unit: str) -> Decimal:
        """What a price in an offer's unit is divided by, to be dollars a therm."""
        if unit in ("cents", "dth"):
            return Decimal(100 if unit == "cents" else 10)
        if not typed_btu_factor(self.draft.building):
            self._assumed_btu_factor = str(USUAL_BTU_FACTOR)
        return CCF_IN[unit] * btu_factor_of(self.draft)

    def _usage(self, at: int, building: BuildingDraft) -> CaseData:
        """A building's meters, with its days, its bills or the total that stands for them."""
        data: CaseData = {"meters": _data(building.meters), "given_in": building.unit}
        filled = _filled_rows(building)
        self._rows[at] = list(filled)
        if building.by_readings:
            self.problems += _reading_faults(at, building)
        self.problems += _date_faults(at, building, filled)
        total: CaseData = {}
        if building.days:
            data["days"] = _data(building.days)
        elif any(map(_is_dollars, filled.values())):
            total = self._one_bills_dollars(at, building, filled)
        elif building.has_only_dollars:
            total = self._billed_dollars(at, building)
        elif filled:
            data["usage"] = [self._bill(at, row) for row in filled.values()]
        else:
            total = self._without_bills(at, building)
        needs_year = self.draft.reason in _BY_THE_YEAR and not building.days
        if building.shape or total or (needs_year and 0 < len(filled) < BILLS_A_YEAR):
            data["estimate"] = _estimate(building, total)
        if building.assumed_btu_factor:
            self._assumed_btu_factor = building.assumed_btu_factor
        return data

    def _one_bills_dollars(
        self, at: int, building: BuildingDraft, filled: dict[int, CaseData]
    ) -> CaseData:
        """The estimate for dollars that were typed in the place of a bill's usage."""
        in_dollars = [number for number, row in filled.items() if _is_dollars(row)]
        self._totals[at] = ("buildings", at, "rows", in_dollars[-1], "therms")
        if len(filled) > 1:
            text = f"Dollars can stand only for one bill, by itself. Enter {self._unit} here."
            self.problems.append(Problem(self._totals[at], text))
        span = building.rows[in_dollars[0]].span
        month = f"{month_of(*span):%Y-%m}" if span else None
        return {"dollars": filled[in_dollars[0]]["therms"].removeprefix("$"), "month": month}

    def _without_bills(self, at: int, building: BuildingDraft) -> CaseData:
        """The estimate for a year's total or a building's description, if there is either."""
        typed = building.total.strip()
        if typed:
            self._totals[at] = ("buildings", at, "total")
        if typed.startswith("$"):
            return {"dollars": typed.removeprefix("$")}
        if typed:
            return {"yearly_therms": self._therms(at, typed)}
        if building.is_described:
            return {"building": _data(building.description) | {"uses": building.description.uses}}
        return {}

    @exactly
    def _billed_dollars(self, at: int, building: BuildingDraft) -> CaseData:
        """The estimate for bills that have only dollars: a year's sum, or else one of the bills."""
        amounts = {}
        for number, row in enumerate(building.rows):
            place = ("buildings", at, "rows", number, "billed")
            try:
                if row.billed.strip():
                    amounts[number] = records.read_number(row.billed)
            except InputError as error:
                self.problems.append(Problem(place, error.problems[0].text))
        if not amounts:
            return {}
        year = range(len(building.rows))[-BILLS_A_YEAR:]
        is_year = len(year) == BILLS_A_YEAR and all(number in amounts for number in year)
        # The largest bill says most about a year, and the newest about the next bill.
        chosen = max(amounts, key=lambda number: (amounts[number], number))
        if self.draft.reason == "high_bill":
            chosen, is_year = max(amounts), False
            spans = {number: building.rows[number].span for number in amounts if number != chosen}
            self.earlier_dollars[at] = tuple(
                (month_of(*span), amounts[number]) for number, span in spans.items() if span
            )
        self._totals[at] = ("buildings", at, "rows", chosen, "billed")
        if is_year:
            return {"dollars": plain(money.total(amounts[number] for number in year))}
        span = building.rows[chosen].span
        if span is None:
            text = f"Give this bill's dates, so that its dollars can be turned into {self._unit}."
            self.problems.append(Problem(self._totals[at], text))
            return {}
        return {"dollars": plain(amounts[chosen]), "month": f"{month_of(*span):%Y-%m}"}

    def _rate_question(self) -> str:
        """What to ask when dollars cannot be turned into therms, for want of a rate."""
        customer = self.draft.customer
        unit = self._unit
        if customer.current_rate == OTHER_RATE:
            return f"How many {unit} are on the bill? Dollars give {unit} only on a rate on file."
        question = "Which rate is on the bill? Choose it under Now on"
        if customer.utility == ANY_UTILITY:
            question = "Which utility and rate is the bill from? Choose them"
        return f"{question}, or give {unit}. Dollars give {unit} only on a rate on file."

    def _bill(self, at: int, row: CaseData) -> CaseData:
        bill = row | {key: iso_date(row[key]) for key in _DATES if key in row}
        if "therms" not in row:
            return bill
        building = self.draft.buildings[at]
        # The factor that turned a volume into therms also turns them back, for a price by volume.
        typed = row.get("btu_factor") or building.btu_factor.strip()
        factor = {"btu_factor": typed} if typed and building.unit in CCF_IN else {}
        return bill | factor | {"therms": self._therms(at, row["therms"], row.get("btu_factor"))}

    @exactly
    def _therms(self, at: int, typed: str, own_factor: str | None = None) -> str:
        """Usage typed in a building's unit, as therms. What is no number stays as it is."""
        unit = self.draft.buildings[at].unit
        if unit == "therms":
            return typed
        factor = self._btu_factor(at, own_factor) if unit in CCF_IN else USUAL_BTU_FACTOR
        with suppress(InputError):
            return plain(to_therms(records.read_number(typed), unit, factor))
        return typed

    def _btu_factor(self, at: int, own_factor: str | None) -> Decimal:
        """The factor for a volume: its bill's own, or else its building's, or else the usual."""
        given = self.draft.buildings[at].btu_factor.strip()
        if own_factor:
            with suppress(InputError):  # The case points out a bill's own factor that is wrong.
                return records.read_number(own_factor)
        elif given:
            try:
                return check_btu_factor(records.read_number(given))
            except InputError as error:
                problem = error.problems[0].under("buildings", at, "btu_factor")
                if problem not in self.problems:
                    self.problems.append(problem)
        else:
            self._assumed_btu_factor = str(USUAL_BTU_FACTOR)
        return USUAL_BTU_FACTOR

    def in_draft(self, problem: Problem) -> Problem:
        """A problem of the case, at its place in the draft."""
        place, at = problem.place, 0
        if place[:1] == ("buildings",) and len(place) > 1:
            at, place = int(place[1]), place[2:]
        lacks_rate = place == ("estimate", "rate") and not self.draft.buildings[at].billed_on
        if lacks_rate and at in self._totals:
            return Problem(self._totals[at], self._rate_question())
        return Problem(self._place_in_draft(at, place), problem.text)

    def _place_in_draft(self, at: int, place: Place) -> Place:
        """Where a place in one building's case was typed."""
        building = self.draft.buildings[at]
        match place:
            case ("usage", int(bill), *rest):
                return ("buildings", at, "rows", self._rows[at][bill], *(rest or ["start"]))
            case ("estimate", "dollars" | "yearly_therms" | "month" | "rate") if at in self._totals:
                return self._totals[at]
            case ("estimate", "building", key, *_):
                return ("buildings", at, "description", key)
            case ("usage" | "meters" | "days" | "estimate" | "name", *_):
                return ("buildings", at, *place)
            case ("terms", str(key), *_) if key in BUILDING_TERMS or key in _data(building.terms):
                return ("buildings", at, *place)
            case ("offers", int(offer), *rest):
                return ("offers", self._offers[offer], *(rest or ["price"]))
            case ("answers", str(name)) if name in building.answers:
                return ("buildings", at, *place)
        return place


def _filled_rows(building: BuildingDraft) -> dict[int, CaseData]:
    """The rows of the grid that have more than dates, by their numbers."""
    rows = _data([replace(row, reading="") for row in building.rows])
    no_figures = {*_DATES, "estimated", "estimated_read"}
    return {number: row for number, row in enumerate(rows) if row.keys() - no_figures}


def _is_dollars(row: CaseData) -> bool:
    return bool(row.get("therms", "").startswith("$"))


def _estimate(building: BuildingDraft, total: CaseData) -> CaseData:
    """How a building's year is estimated: from a total, or else from its bills."""
    rate = building.billed_on if "dollars" in total else ""
    return total | {
        "shape": building.shape or "heating",
        "through": building.through or _last_month(building),
        "rate": rate or None,
    }


def _date_faults(at: int, building: BuildingDraft, filled: Iterable[int]) -> Iterator[Problem]:
    """A fault for each date of a bill that is no date, at the cell where it was typed."""
    places: dict[tuple[int, str], str] = {}
    for number in filled:
        row = building.rows[number]
        is_carried = number > 0 and building.rows[number - 1].end == row.start
        places[(number - 1, "end") if is_carried else (number, "start")] = row.start
        places[number, "end"] = row.end
    for place, typed in places.items():
        if typed.strip() and not re.fullmatch(r"\d{4}-\d\d-\d\d", iso_date(typed)):
            text = f"{quoted(typed)} is not a date. Write it like 6/30/2024."
            yield Problem(("buildings", at, "rows", *place), text)


def _reading_faults(at: int, building: BuildingDraft) -> Iterator[Problem]:
    for number, row in enumerate(building.rows):
        place = ("buildings", at, "rows", number, "reading")
        try:
            if row.reading.strip() and records.read_number(row.reading) < 0:
                raise InputError("A meter reading cannot be below zero.")
        except InputError as error:
            yield Problem(place, error.problems[0].text)
        if row.reading and row.therms.startswith("-"):
            text = (
                "This reading is lower than the one before. Check both. If the meter was changed "
                "or rolled over, type the bill's usage beside it."
            )
            yield Problem(place, text)


def doubts_of_draft(draft: Draft, comparison: Comparison) -> list[Problem]:
    """The doubtful figures of a draft that has been priced, each at its place in the draft."""
    from rates_db.pricing.case_doubts import doubts_of_case  # Not needed to start.

    catalog = comparison.sites[0].book.catalog
    doubts = [
        (at, doubt)
        for at, case in enumerate(comparison.case.by_building())
        for doubt in doubts_of_case(case, catalog)
    ]
    if not doubts:
        return []
    writer, say, found = _CaseWriter(draft), wording().for_caller(comparison), []
    for at, doubt in doubts:
        place = ("buildings", at, *doubt.place) if doubt.place[0] == "usage" else doubt.place
        found.append(writer.in_draft(Problem(place, say(doubt.text))))
    return found


def _last_month(building: BuildingDraft) -> str | None:
    """The month whose end is nearest to the end of the grid's last row."""
    span = building.last_span
    if building.days or span is None:
        return None
    return f"{add_months((span[1] + 14 * DAY).replace(day=1), -1):%Y-%m}"
