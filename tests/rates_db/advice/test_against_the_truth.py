"""The advice, judged by what would really have happened."""

import random
from collections import Counter
from decimal import Decimal

import pytest

from rates_db import compare
from rates_db.advice import now as now_module
from rates_db.advice.ranges import Pair
from tests.rates_db.advice.truth import WHO, Told, World, between

CALLERS = 30
"""Of each kind."""


def true_years(world, told, result):
    """Each building's true use. That of an estimated year is anywhere in its range."""
    if not told.is_estimated:
        return world.years
    way = between(world.chance, -1, 1)
    return [[bill.therms for bill in site.year.scaled(way)] for site in result.sites]


def is_gas_within_its_range(world, result):
    """A matched gas price is taken to be at most 15¢ under the true one, which is nearly so."""
    name = "nipsco.gas" if world.rate == "211" else "westfield.s1"
    values = (site.book.in_force(name, 1) for site in result.sites)
    return all(world.factors[name] <= each.value + Decimal("0.15") for each in values)


def judge(world, told, seen):
    result = compare(told.case(), told.catalog)
    now, years = result.now, true_years(world, told, result)
    if now.is_matched and not is_gas_within_its_range(world, result):
        return result
    if told.dollars and world.rate in ("211", "D40") and not world.has_supplier:
        seen["matched"] += now.is_matched
        is_plausible = (
            Decimal("0.45")
            < world.factors["nipsco.gas" if world.rate == "211" else "westfield.s1"]
            < 1
        )
        assert not (now.is_guess and is_plausible)
    if now.is_matched:
        assert abs(now.priced_as_billed - now.billed) <= now.billed / 100
    truly_now = sum(sum(world.now(therms)) for therms in years)
    for choice in result.choices:
        if choice.difference is None or choice.verdict == "not_open" or choice.id == "advised":
            continue
        truth = sum(world.choice(choice.id, therms) for therms in years) - truly_now
        rounding = len(years)  # A dollar for each building's lines
        assert choice.low - rounding <= truth <= choice.high + rounding, choice.id
        months = max(world.offer["months"] or 12, 12) if choice.rate.offer else 12
        once = world.once(choice.id) * len(years)
        assert choice.verdict != "saves" or -truth * months / 12 > once - rounding
        assert choice.verdict != "costs_more" or truth > -rounding
        assert choice.verdict != "same" or abs(truth) <= 10 + rounding
        seen.update([choice.verdict, choice.kind])
        seen.update(["several"] * (len(years) > 1) + ["estimated"] * told.is_estimated)
    return result


def follow_up(world, told, result, seen):
    """Give each figure that the lead depends on, until none is left that can be given."""
    given = []
    while (lead := result.advice.choice) and lead.depends_on and told.give(lead.depends_on.name):
        assert lead.depends_on.name not in given
        given.append(lead.depends_on.name)
        result = judge(world, told, seen)
        seen["asked"] += 1


def try_callers(catalog, who):
    seen = Counter()
    for seed in range(CALLERS):
        world = World(random.Random(f"{who} {seed}"), catalog, who)
        told = Told(world)
        follow_up(world, told, judge(world, told, seen), seen)
    return seen


@pytest.mark.parametrize(
    ("who", "covered"),
    [
        ("home", ["fixed", "budget", "offer", "company", "matched", "estimated", "several"]),
        ("enrolled", ["rate", "renewal", "offer", "steadier"]),
        ("diner", ["offer", "company", "matched", "estimated", "several"]),
        ("hospital", ["rate", "offer", "company", "matched", "several"]),
        *((who, ["offer", "several"]) for who in WHO if who.startswith(("school", "plant"))),
    ],
)
def test_no_firm_verdict_is_wrong_and_the_truth_is_within_the_range(catalog, who, covered):
    seen = try_callers(catalog, who)
    assert [each for each in (*covered, "saves", "costs_more", "asked") if not seen[each]] == []


def test_it_notices_if_the_match_is_taken_out(catalog, monkeypatch):
    monkeypatch.setattr(now_module, "needs_match", lambda now: False)
    with pytest.raises(AssertionError, match="is_guess"):
        try_callers(catalog, "home")


def test_it_notices_if_the_ranges_are_taken_out(catalog, monkeypatch):
    monkeypatch.setattr(Pair, "ends", property(lambda pair: (pair.difference({}),) * 2))
    with pytest.raises(AssertionError, match="<="):
        try_callers(catalog, "home")
