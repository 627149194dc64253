"""A year from a building's description."""

import re
from decimal import Decimal
from itertools import combinations
from statistics import median
from typing import get_args

import pytest
from msgspec.structs import replace

from build_scripts.fit_buildings import SURVEYS, read_survey, split
from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.json_output import comparison_json
from desktop.exhibits.samples import sample_path
from desktop.text.inputs import BUILDING_TYPES
from desktop.text.wording import wording
from rates_db import compare, parse_case
from rates_db.analysis.subject import Subject
from rates_db.analysis.what_if import what_if
from rates_db.base.money import spoken_step, to_step
from rates_db.model.case import Estimate
from rates_db.model.description import BuildingType
from rates_db.pricing.site import site_of
from tests.helpers import HOME, ROOT, case, pages_of, refusal, run, said, year

PUBLIC = ROOT.parent / "shared" / "public-data"
HOUSE = {"type": "detached", "square_feet": 1800}
DINER = {"type": "restaurant", "square_feet": 3000, "uses": ["heat", "water", "cooking"]}


def described(building=HOUSE, utility="nipsco", customer=None, **parts):
    who = {"utility": utility} | (customer or {})
    data = {"customer": who, "priced_on": "2024-06-01", "estimate": {"building": building}}
    return parse_case(data | parts)


def therms_of(catalog, **changes):
    return [bill.therms for bill in site_of(described(HOUSE | changes), catalog).premise.bills]


def trials(catalog, kind, **left_out):
    """Each held-out row, with the product's error and range for it."""
    found, blank = [], described()
    for row in split(read_survey(PUBLIC / SURVEYS[kind]))[1]:
        estimate = Estimate(building=replace(row.building, **left_out))
        estimated = site_of(replace(blank, estimate=estimate), catalog).year
        low, high = estimated.therms_range
        error = abs(float(estimated.therms) / row.therms - 1)
        found.append((row, error, low <= row.therms <= high, high / low))
    return found


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="the surveys are not here")
@pytest.mark.parametrize(
    ("kind", "left_out", "most_error"),
    [("home", {}, 0.28), ("home", {"built": None, "people": None}, 0.28), ("business", {}, 0.5)],
)
def test_the_estimate_holds_for_buildings_that_were_not_fitted(catalog, kind, left_out, most_error):
    every = trials(catalog, kind, **left_out)
    heated = [each for each in every if "heat" in each[0].building.uses]
    cold = [each for each in heated if each[0].degree_days >= 4000]
    assert len(cold) > 200
    assert median(error for _, error, _, _ in cold) <= most_error
    for group in (every, heated, cold):
        assert sum(holds for _, _, holds, _ in group) >= 0.75 * len(group)
    if kind == "home":
        assert max(width for *_, width in heated) < 3.2


def test_heat_follows_normal_degree_days_and_the_rest_is_even(catalog):
    steady, heated = therms_of(catalog, uses=["water"]), therms_of(catalog)
    assert max(steady) - min(steady) <= 3
    assert abs(heated[1] - steady[1]) <= 2  # July
    assert max(heated) == heated[7] > 4 * heated[1]  # January
    premise = site_of(described(), catalog).premise
    assert list(premise.normal_therms) == heated


@pytest.mark.parametrize(
    "more",
    [{"square_feet": 3000}, {"people": 6}, {"built": 1920}, {"degree_days": 9000}],
)
def test_a_larger_fuller_older_or_colder_house_uses_more(catalog, more):
    assert sum(therms_of(catalog, **more)) > sum(therms_of(catalog))


@pytest.mark.parametrize(
    ("kind", "given", "expected"),
    [
        ("mobile", None, "residential"),
        ("school", None, "school"),
        ("office", None, "commercial"),
        ("warehouse", "industrial", "industrial"),
    ],
)
def test_the_class_follows_the_type_unless_it_is_given(catalog, kind, given, expected):
    asked = described(HOUSE | {"type": kind}, customer={"class": given})
    assert compare(asked, catalog).case.customer.kind == expected


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"type": "castle"}, "castle"),
        ({"square_feet": None}, "square_feet: This is missing"),
        ({"square_feet": 0}, "out of range"),
        ({"square_feet": 90_000}, "One home has up to 20,000"),
        ({"built": 78}, "1,600"),
        ({"people": 0}, "out of range"),
        ({"uses": []}, "at least one use"),
        ({"uses": ["pool"]}, "pool"),
        ({"degree_days": -1}, "cannot be negative"),
    ],
)
def test_a_bad_description_is_refused_by_name(change, words):
    assert words in refusal(lambda: described(HOUSE | change))


def test_a_description_goes_with_neither_bills_nor_a_total():
    assert "one or the other" in refusal(lambda: described(usage=year(HOME)))
    both = {"building": HOUSE, "yearly_therms": 900}
    assert "not both" in refusal(lambda: described(estimate=both))


def test_every_type_can_be_chosen_and_said():
    assert [kind for kind, _ in BUILDING_TYPES] == list(get_args(BuildingType))
    for language in ("en", "es"):
        names = {wording(language).get(f"building_type.{kind}") for kind, _ in BUILDING_TYPES}
        assert len(names) == len(BUILDING_TYPES)


@pytest.mark.parametrize("utility", ["any", "nipsco", "westfield", "sycamore", "nicor"])
@pytest.mark.parametrize("building", [HOUSE, DINER, {"type": "school", "square_feet": 60_000}])
@pytest.mark.parametrize("reason", ["new_service", "level_payments"])
def test_the_answer_is_a_range_and_claims_no_saving(catalog, utility, building, reason):
    found = compare(described(building, utility, reason=reason), catalog)
    data, script = comparison_json(found), said(found.advice.say)
    low, high = (Decimal(data["estimate"][end]) for end in ("low", "high"))
    assert low < found.therms < high
    assert len(script.split()) <= 35
    assert re.search(r"\d to \$?\d", script) or (utility, reason) == ("any", "level_payments")
    assert "about $" not in script
    if rate := found.advice.advised:
        as_spoken = to_step(rate.total, spoken_step(rate.total))
        assert f"Our best estimate is ${as_spoken:,.0f}." in script
    if "January" in script:
        assert "Our best estimate is $" in script
    assert "now" not in script.split()
    assert data["saving"] is None
    for column in found.advice.board.columns:
        assert column.total is None or " to $" in said([column.large])


def test_the_ends_are_the_bills_of_that_much_use(catalog):
    found = compare(described(DINER, "westfield"), catalog)
    rate = found.rate("D40")
    for at, end in enumerate((-1, 1)):
        therms = [bill.therms for bill in found.estimate.scaled(end)]
        real = compare(case(therms, customer={"utility": "westfield"}), catalog).rate("D40")
        assert (rate.spread[at], rate.winter_spread[at]) == (real.total, real.bills[7].total)
    assert [column.code for column in found.advice.board.columns] == ["D40"]


def test_several_described_buildings_add_their_ranges(catalog):
    one = compare(described(DINER, "westfield"), catalog).rate("D40")
    two = [{"name": name, "estimate": {"building": DINER}} for name in "AB"]
    both = compare(described(utility="westfield", estimate=None, buildings=two), catalog)
    assert both.advice.advised.winter_spread == tuple(2 * end for end in one.winter_spread)


def test_the_letter_says_that_it_is_a_range_from_a_description(tmp_path):
    run("quote", sample_path("new-service"), "--pdf", tmp_path / "letter.pdf")
    page = pages_of(tmp_path / "letter.pdf")[0]
    assert "This range is from your description, not from bills: a house of 1,800" in page
    assert re.search(r"Best estimate .* \$1,040 a year", " ".join(page.split()))
    assert "Your rate now" not in page
    assert "your gas bill" not in page


def added(catalog, kind="residential", **asked):
    known = compare(case(HOME, kind, {"utility": "nipsco"}, analysis=asked), catalog)
    changed = what_if(Subject(known, catalog)).comparison
    return [bill.therms - old for bill, old in zip(changed.premise.bills, HOME, strict=True)]


@pytest.mark.parametrize("use", ["heat", "cooking", "dryer"])
def test_an_added_appliance_uses_what_it_would_in_a_described_house(catalog, use):
    more = added(catalog, appliance=use, square_feet=1800)
    with_it, without = (sum(therms_of(catalog, uses=u)) for u in (["water", use], ["water"]))
    assert sum(more) > 10
    assert abs(sum(more) - (with_it - without)) <= 1


def test_an_appliance_asks_for_what_its_figure_goes_by(catalog):
    assert "square feet" in refusal(lambda: added(catalog, appliance="heat"))
    assert "type of building" in refusal(lambda: added(catalog, "commercial", appliance="water"))
    hotel = {"building_type": "lodging", "square_feet": 9000}
    assert "no figure" in refusal(lambda: added(catalog, appliance="dryer", **hotel))


@pytest.mark.parametrize("kind", get_args(BuildingType))
def test_taking_a_use_away_raises_neither_end(catalog, kind):
    def ends(uses):
        asked = described({"type": kind, "square_feet": 3500, "uses": list(uses)})
        return site_of(asked, catalog).year.therms_range

    every = ("heat", "water", "cooking")
    ranges = {uses: ends(uses) for count in (1, 2, 3) for uses in combinations(every, count)}
    for fewer, more in combinations(ranges, 2):
        if set(fewer) < set(more):
            assert ranges[fewer][0] <= ranges[more][0]
            assert ranges[fewer][1] <= ranges[more][1]


def test_an_appliance_is_answered_first_and_its_therms_are_not_called_used(catalog):
    known = described(
        customer={"class": "residential"},
        estimate={"yearly_therms": 900},
        analysis={"appliance": "dryer"},
    )
    parts = ANALYSES["what-if"].exhibit(wording(), compare(known, catalog), None).parts
    more = compare(replace(known, estimate=Estimate(yearly_therms=Decimal(919))), catalog)
    cost = more.now.rate.total - compare(known, catalog).now.rate.total
    found = re.fullmatch(r"A gas dryer would add about 19 therms, or \$(\d+), a year.", parts[0])
    assert abs(int(found[1]) - cost) < 2
    assert "You used" not in repr(parts)
    assert "nothing cheaper" not in repr(parts)
