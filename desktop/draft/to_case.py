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
from desktop.draft.in_unit import btu_factor_of, in_therms, price_a_therm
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
    with suppress(InputError):
        if key in _WHO:
            typed = getattr(records.read(Customer, {key: getattr(draft.customer, key)}), key)
            customer = replace(comparison.case.customer, **{key: typed})
            return replace(comparison, case=replace(comparison.case, customer=customer))
    return None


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
        return {key: kept for key, part in value.items() if (kept := _pruned(part)) not in _EMPTY}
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
        several = len(draft.buildings) > 1
        terms = draft.terms if several else laid_over(draft.building.terms, draft.terms)
        self.data: CaseData = _data(
            {
                "customer": draft.customer,
                "priced_on": draft.priced_on,
                "terms": terms,
                "answers": draft.answers | ({} if several else draft.building.answers),
                "factors": draft.factors,
                "reason": draft.reason,
            }
        )
        typed, self.data = self.data, self.data | self._in_therms(self.data)
        if typed != self.data and bills_in in CCF_IN:
            self._therms_in(bills_in)  # The case says what Btu factor was assumed.
        self.data.setdefault("customer", {})["language"] = draft.paper.language
        self._offers = [n for n, offer in enumerate(draft.offers) if _data(replace(offer, unit=""))]
        """The row of each offer that has been begun."""
        self.data["offers"] = [self._offer(draft.offers[row]) for row in self._offers]
        usages = [self._usage(at, building) for at, building in enumerate(draft.buildings)]
        if not several:
            self.data |= usages[0]
            return
        self.data["buildings"] = [
            {"name": f"Building {at + 1}"}
            | _data({key: getattr(b, key) for key in ("name", "address", "account", "answers")})
            | self._in_therms(_data({"terms": b.terms}))
            | usages[at]
            for at, b in enumerate(draft.buildings)
        ]

    @property
    def _unit(self) -> str:
        return wording().in_unit(unit_named(self._bills_in)).unit_word("many")

    def _in_therms(self, data: CaseData) -> CaseData:
        """The terms and factors of some data, which may have been typed in the utility's unit."""
        factor = btu_factor_of(self.draft)
        return {key: in_therms(data[key], factor) for key in ("terms", "factors") if key in data}

    @exactly
    def _offer(self, offer: OfferDraft) -> CaseData:
        """An offer, with its price by the therm."""
        data: CaseData = _data(replace(offer, unit=""))

        def by_therm(typed: str) -> str:
            with suppress(InputError):  # The case points out what is no number.
                price, therms = records.read_number(typed), self._therms_in(offer.unit)
                if self._bills_in in CCF_IN:  # It is shown by volume again, to the last digit.
                    return price_a_therm(price, therms)
                return plain(round(price / therms, 6))
            return typed

        if offer.unit != "therm" and (price := data.get("price")):
            data["price"] = by_therm(price) if isinstance(price, str) else [*map(by_therm, price)]
        if offer.unit != "therm" and "then" in data:
            data["then"] = by_therm(data["then"])
        return data

    def _therms_in(self, unit: str) -> Decimal:
        """What a price in an offer's unit is divided by, to be dollars a therm."""
        if unit in ("cents", "dth"):
            return Decimal(100 if unit == "cents" else 10)
        with suppress(InputError):
            return CCF_IN[unit] * check_btu_factor(
                records.read_number(self.draft.building.btu_factor)
            )
        self.data["assumed_btu_factor"] = str(USUAL_BTU_FACTOR)
        return CCF_IN[unit] * USUAL_BTU_FACTOR

    def _usage(self, at: int, building: BuildingDraft) -> CaseData:
        """A building's meters, with its days, its bills or the total that stands for them."""
        data: CaseData = {"meters": _data(building.meters), "given_in": building.unit}
        rows = enumerate(_data([replace(row, reading="") for row in building.rows]))
        self.problems += _reading_faults(at, building) if building.by_readings else ()
        filled = {
            n: row for n, row in rows if row.keys() - {*_DATES, "estimated", "estimated_read"}
        }
        self.problems += _date_faults(at, building, filled)
        in_dollars = [n for n, row in filled.items() if row.get("therms", "").startswith("$")]
        self._rows[at], total = list(filled), CaseData()
        if building.days:
            data["days"] = _data(building.days)
        elif in_dollars:
            place = self._totals[at] = ("buildings", at, "rows", in_dollars[-1], "therms")
            if len(filled) > 1:
                text = f"Dollars can stand only for one bill, by itself. Enter {self._unit} here."
                self.problems.append(Problem(place, text))
            span = building.rows[in_dollars[0]].span
            month = span and f"{month_of(*span):%Y-%m}"
            total = {"dollars": filled[in_dollars[0]]["therms"][1:], "month": month}
        elif building.has_only_dollars:
            total = self._billed_dollars(at, building)
        elif filled:
            data["usage"] = [self._bill(at, row) for row in filled.values()]
        elif typed := building.total.strip():
            self._totals[at] = ("buildings", at, "total")
            is_dollars = typed.startswith("$")
            total = (
                {"dollars": typed[1:]} if is_dollars else {"yearly_therms": self._therms(at, typed)}
            )
        elif building.is_described:
            described = _data(building.description) | {"uses": building.description.uses}
            total = {"building": described}
        needs_year = self.draft.reason in _BY_THE_YEAR and not building.days
        if building.shape or total or (needs_year and 0 < len(filled) < BILLS_A_YEAR):
            data["estimate"] = total | {
                "shape": building.shape or "heating",
                "through": building.through or _last_month(building),
                "rate": building.billed_on or None if "dollars" in total else None,
            }
        if building.assumed_btu_factor:
            self.data["assumed_btu_factor"] = building.assumed_btu_factor
        return data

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
        building, factor = self.draft.buildings[at], USUAL_BTU_FACTOR
        if building.unit == "therms":
            return typed
        if building.unit in CCF_IN and own_factor:
            with suppress(InputError):  # The case points out a bill's own factor that is wrong.
                factor = records.read_number(own_factor)
        elif building.unit in CCF_IN and (given := building.btu_factor.strip()):
            try:
                factor = check_btu_factor(records.read_number(given))
            except InputError as error:
                problem = error.problems[0].under("buildings", at, "btu_factor")
                if problem not in self.problems:
                    self.problems.append(problem)
        elif building.unit in CCF_IN:
            self.data["assumed_btu_factor"] = str(factor)
        with suppress(InputError):
            return plain(to_therms(records.read_number(typed), building.unit, factor))
        return typed

    def in_draft(self, problem: Problem) -> Problem:
        """A problem of the case, at its place in the draft."""
        place, at = problem.place, 0
        if place[:1] == ("buildings",) and len(place) > 1:
            at, place = int(place[1]), place[2:]
        billed_on = self.draft.buildings[at].billed_on
        match place:
            case ("usage", int(bill), *rest):
                place = ("buildings", at, "rows", self._rows[at][bill], *(rest or ["start"]))
            case ("estimate", "rate") if at in self._totals and not billed_on:
                return Problem(self._totals[at], self._rate_question())
            case ("estimate", "dollars" | "yearly_therms" | "month" | "rate") if at in self._totals:
                place = self._totals[at]
            case ("estimate", "building", key, *_):
                place = ("buildings", at, "description", key)
            case ("usage" | "meters" | "days" | "estimate" | "name", *_):
                place = ("buildings", at, *place)
            case ("terms", str(key), *_):
                if key in BUILDING_TERMS or key in _data(self.draft.buildings[at].terms):
                    place = ("buildings", at, *place)
            case ("offers", int(offer), *rest):
                place = ("offers", self._offers[offer], *(rest or ["price"]))
            case ("answers", str(name)) if name in self.draft.buildings[at].answers:
                place = ("buildings", at, *place)
        return Problem(place, problem.text)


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

    catalog, say, found = comparison.sites[0].book.catalog, wording().for_caller(comparison), []
    doubts = [
        (at, doubt)
        for at, case in enumerate(comparison.case.by_building())
        for doubt in doubts_of_case(case, catalog)
    ]
    if not doubts:
        return []
    writer = _CaseWriter(draft)
    for at, doubt in doubts:
        place = ("buildings", at, *doubt.place) if doubt.place[0] == "usage" else doubt.place
        found.append(writer.in_draft(Problem(place, say(doubt.text))))
    return found


def _last_month(building: BuildingDraft) -> str | None:
    """The month whose end is nearest to the end of the grid's last row."""
    if building.days or (span := building.last_span) is None:
        return None
    return f"{add_months((span[1] + 14 * DAY).replace(day=1), -1):%Y-%m}"
