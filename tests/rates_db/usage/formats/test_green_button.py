"""Green Button feeds, by the ESPI schema."""

import pytest

from tests.helpers import refusal, said
from tests.rates_db.usage.reading import bills_of, feed, read, series

JANUARY, DAY = 1704067200, 86400
MONTHS = [(JANUARY + n * 30 * DAY, 30 * DAY, value) for n, value in enumerate([100, 250, 330])]


def with_type(readings=MONTHS, name="a", **fields):
    leaves = "".join(f"<{key}>{value}</{key}>" for key, value in fields.items())
    return series(name, readings).replace("<ReadingType>", f"<ReadingType>{leaves}")


def therms(*parts):
    return [bill.therms for bill in read(feed(*parts)).chosen.bills]


@pytest.mark.parametrize(
    ("code", "expected"), [(4, [100, 250, 330]), (1, [150, 80]), (9, [150, 80])]
)
def test_cumulative_readings_are_a_dial(code, expected):
    assert therms(with_type(accumulationBehaviour=code)) == expected


@pytest.mark.parametrize(
    ("field", "held"),
    [
        ({"flowDirection": 19}, "flowed to the utility"),
        ({"dataQualifier": 2}, "maximums, minimums or means"),
        ({"accumulationBehaviour": 12}, "momentary values"),
        ({"commodity": 8}, "another service"),
        ({"defaultQuality": 12}, "forecasts"),
    ],
)
def test_what_is_not_gas_used_is_left_out(field, held):
    other = with_type(name="b", **field)
    assert held in refusal(lambda: read(feed(other)))
    assert therms(other, with_type()) == [100, 250, 330]


def test_every_quality_counts_and_the_default_stands_in():
    qualities = "".join(f"<ReadingQuality><quality>{n}</quality></ReadingQuality>" for n in (17, 8))
    second = with_type().replace("<value>250", f"{qualities}<value>250")
    assert "reading of Jan 31, 2024 was estimated" in said(read(feed(second)).warnings)
    assert "3 readings were estimated" in said(read(feed(with_type(defaultQuality=9))).warnings)


def test_readings_without_a_time_period_follow_their_blocks_start():
    interval = f"<interval><duration>{31 * DAY}</duration><start>{JANUARY}</start></interval>"
    readings = "<IntervalReading><value>2</value></IntervalReading>" * 31
    days = with_type([], intervalLength=DAY).replace(
        "<IntervalBlock>", f"<IntervalBlock>{interval}{readings}"
    )
    assert bills_of(feed(days)) == ["2024-01-01 2024-02-01 62"]


def test_bills_that_are_all_given_one_length_end_where_the_next_starts():
    starts = [JANUARY + days * DAY for days in (0, 29, 61, 90)]
    usage = read(feed(series("a", [(start, 30 * DAY, 9) for start in starts])))
    assert [bill.days for bill in usage.chosen.bills] == [29, 32, 29, 30]
