"""A caller with only dollars, and the sample callers."""

import re
from datetime import date
from functools import partial

import pytest
from msgspec.structs import replace

from desktop.draft.operations import blank_draft, type_in_cell
from desktop.draft.places import with_value
from desktop.draft.samples import sample_draft
from desktop.draft.stored import decode_draft, encode_draft
from desktop.draft.to_case import compare_draft
from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.export import as_text
from desktop.exhibits.model import Chart
from desktop.exhibits.samples import SAMPLES, sample_for
from rates_db import InputError, compare
from tests.helpers import said, say

JANUARY = 7


def typed(cells, reason="compare", utility="nipsco", column="billed"):
    draft = replace(blank_draft(utility, date(2024, 6, 1)), priced_on="2024-06-01", reason=reason)
    draft = with_value(draft, ("customer", "class"), "residential")
    for row, text in cells.items():
        draft = type_in_cell(draft, row, (column,), text)
    return draft


def priced(draft, catalog):
    return compare_draft(draft, partial(compare, catalog=catalog))


def test_dollars_under_billed_are_as_dollars_in_the_usage_column(catalog):
    draft = typed({JANUARY: "250"})
    assert draft.has_usage
    as_usage = typed({JANUARY: "$250"}, column="therms")
    assert priced(draft, catalog).case == priced(as_usage, catalog).case


def test_a_year_of_dollars_is_summed_and_of_fewer_the_largest_stands(catalog):
    year = priced(typed(dict.fromkeys(range(12), "100.50")), catalog).case.estimate
    assert (year.dollars, year.month) == (1206, None)
    few = priced(typed({JANUARY: "250", 11: "40"}), catalog).case.estimate
    assert (few.dollars, few.month) == (250, "2024-01")


@pytest.mark.parametrize(
    ("utility", "text", "words"),
    [
        ("any", "250", "Which utility and rate is the bill from?"),
        ("westfield", "250", "Which rate is on the bill?"),
        ("nipsco", "2x0", "2x0"),
        ("nipsco", "3", "with no gas at all"),
    ],
)
def test_what_dollars_lack_is_said_at_their_cell(catalog, utility, text, words):
    with pytest.raises(InputError) as refusal:
        priced(typed({JANUARY: text}, utility=utility), catalog)
    (problem,) = refusal.value.problems
    assert problem.place == ("buildings", 0, "rows", JANUARY, "billed")
    assert words in problem.text


@pytest.mark.parametrize("column", ["billed", "therms"])
def test_one_winter_bill_gives_level_payments_and_next_months_range(catalog, column):
    level = priced(typed({JANUARY: "175"}, "level_payments", column=column), catalog)
    assert said(level.advice.say).startswith("DependaBill is one fixed monthly amount. Our")
    draft = typed({JANUARY: "175"}, "high_bill", column=column)
    high = priced(replace(draft, priced_on="2024-02-10"), catalog)
    first = ANALYSES["explain"].exhibit(say, high, None).parts[0]
    assert first.startswith("Your Feb 2024 bill is likely to be about $")
    likely, low, high = map(int, re.findall(r"\$(\d+)", first))
    assert 50 < low < likely < high < 250
    assert len(first.split()) <= 35


def explained(draft, catalog):
    return ANALYSES["explain"].exhibit(say, priced(draft, catalog), None)


def test_two_bills_in_dollars_give_their_difference_and_ask_for_therms(catalog):
    answer, coming = explained(typed({10: "62", 11: "148"}, "high_bill"), catalog).parts
    assert answer == (
        "Your May 2024 bill is $86 more than your Apr 2024 bill. "
        "To say why, we need the therms from both bills."
    )
    assert coming.startswith("The next bill, Jun 1, 2024")


@pytest.mark.parametrize("column", ["billed", "therms"])
def test_one_old_bill_asks_for_the_high_one_and_forecasts_nothing(catalog, column):
    exhibit = explained(typed({JANUARY: "175"}, "high_bill", column=column), catalog)
    assert exhibit.parts[0].startswith("So far we have only your Jan 2024 bill. We need")
    assert len(exhibit.parts[0].split()) <= 35
    assert "likely" not in as_text(exhibit)


def test_at_assumed_prices_a_high_bill_has_no_check_and_its_chart_is_as_said(catalog):
    draft = typed({6: "104", JANUARY: "171"}, "high_bill", column="therms")
    for row, billed in ((6, "118.37"), (JANUARY, "203.90")):
        draft = type_in_cell(draft, row, ("billed",), billed)
    exhibit = explained(draft, catalog)
    text = " ".join(as_text(exhibit).split())
    assert "We cannot check your bill to the cent here" in text
    assert not any(words in text for words in ("than was billed", "Difference", "The next bill"))
    (chart,) = (part for part in exhibit.parts if isinstance(part, Chart))
    spoken = re.findall(r"(?:added|took off) \$(\d+)", exhibit.parts[1])
    assert [abs(amount) for _, amount in chart.series[0].points] == [*map(int, spoken)]


@pytest.mark.parametrize("today", [date(2027, 1, 1), date(2028, 2, 29), date(2031, 5, 31)])
@pytest.mark.parametrize("name", SAMPLES)
def test_on_any_day_a_sample_has_a_known_now_and_no_warning(catalog, name, today):
    draft = sample_draft(name, today)
    result = priced(replace(draft, priced_on=draft.priced_on or today.isoformat()), catalog)
    assert result.now.total
    assert result.periods[-1].end <= today
    assert result.warnings == ((result.estimate.warning,) if name == "new-service" else ())
    assert result.case.customer.name.startswith("Sample ")


@pytest.mark.parametrize(
    ("reason", "words"),
    [
        ("compare", "the lowest of these service areas"),
        ("high_bill", "The main reason is colder weather."),
        ("level_payments", "DependaBill would make your gas bill about $"),
        ("offer", "Sample Energy's offer would save you about $"),
        ("leave_or_renew", "Renewing DependaBill would cost $"),
    ],
)
def test_each_reason_has_a_sample_that_tells_its_story(catalog, reason, words):
    draft = sample_draft(sample_for(catalog, reason), date.today())
    result = priced(draft, catalog)
    script = said(result.advice.say)
    if reason == "high_bill":
        script = ANALYSES["explain"].exhibit(say, result, None).parts[0]
    assert (draft.reason, words in script) == (reason, True)


def test_a_sample_is_no_unfinished_call_until_it_is_changed():
    draft = decode_draft(encode_draft(sample_draft("offer", date.today())))
    assert not replace(draft, reason="compare").is_begun
    assert type_in_cell(draft, 0, ("therms",), "21").is_begun
