"""What holds for any tariff that an analyst could import."""

from datetime import date, timedelta
from itertools import combinations

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from rates_db import compare
from rates_db.pricing.bill_check import check_bills
from tests.helpers import case
from tests.rates_db.pricing.sample_rates import faults, only, rate_of

FIRST = ({"per": "month", "price": "20"}, {"per": "therms", "price": "0.3"})
"""Every rate begins with these, so that a percent or a minimum has something to be of."""
BLOCKS = [{"size": 3, "price": "0.7"}, {"size": 40, "price": "0.5"}, {"price": "0.2"}]
SIZES = [{"name": "A", "up_to": 500, "price": 5}, {"name": "B", "price": 9, "assumed": True}]
PER = (
    *("month", "meter", "day", "therms", "transported", "dth", "ccf", "mcf", "mean_day"),
    *("weather_therms", "peak_day", "contract", "once"),
)
KINDS = [
    *({"per": per, "price": "0.437"} for per in PER),
    *({"per": per, "blocks": BLOCKS} for per in ("therms", "dth", "ccf", "peak_day", "mean_day")),
    {"per": "meter", "meter_sizes": SIZES},
    {"percent_of": ["c0", "c1"], "price": "0.05"},
    {"minimum_of": ["c0", "c1"], "price": "150"},
]
KEYS = {
    "months": [6, 9, 11, 12, 1],
    "blocks_per_day": True,
    "ratchet": {"share": 1, "months": [7, 1]},
    "when": {"member": True},
    "less": "4",
    "without": ["c1"],
    "at_most": {"per": "therms", "price": "0.0001"},
    "above": "contract",
    "grace": "0.99",
    "loss": "nicor.uaf",
    "billed_by_supplier": True,
    "paid_separately": True,
    "expected": True,
    "starts": "2030-01-01",
    "ends": "2021-01-01",
}
PRORATE = {"days": 30, "under": 29, "over": 31}
FACTS = {
    "factors": {"nicor.uaf": "0.02", "illinois.municipal_tax": "0.05"},
    "meters": [{"capacity_cfh": 400}, {}],
}


def bills(therms, lengths):
    starts = [date(2023, 6, 1) + timedelta(sum(lengths[:n])) for n in range(len(lengths) + 1)]
    return [
        {"start": start, "end": end, "therms": used, "peak_day": used // 9, "btu_factor": "1.03"}
        for start, end, used in zip(starts, starts[1:], therms, strict=False)
    ]


def utility_lines(bill):
    return [
        (x.item.charge, x.quantity, x.amount) for x in bill.lines if not x.item.billed_by_supplier
    ]


some_keys = st.sets(
    st.sampled_from(sorted(KEYS.keys() - {"ratchet", "paid_separately"})), max_size=2
)
charges = st.builds(
    lambda kind, keys: kind | {key: KEYS[key] for key in keys}, st.sampled_from(KINDS), some_keys
)


@given(
    st.lists(charges, min_size=4, max_size=10),
    st.sampled_from([{}, {"prorate": PRORATE}, {"taxes": "indiana"}, {"taxes": "illinois"}]),
    st.lists(st.integers(0, 3000), min_size=12, max_size=12),
    st.lists(st.integers(27, 34), min_size=12, max_size=12),
    st.booleans(),
)
def test_an_estimate_and_a_check_agree(catalog, drawn, keys, therms, lengths, member):
    valid = [each for each in drawn if not faults(catalog, rate_of(*FIRST, each))]
    valid = [each for each in valid if "billed_by_supplier" not in each]
    tariff = rate_of(*FIRST, *valid, **keys)
    assume(valid and not faults(catalog, tariff))
    # A check shares a bill across a season's edge, so seasons are tried on whole months.
    if any("months" in each for each in valid):
        lengths = [30, 31, 31, 30, 31, 30, 31, 31, 29, 31, 30, 31]
    answers = {"member": member, "contract": "0.9"}
    given_, book = (
        case(usage=bills(therms, lengths), answers=answers, **FACTS),
        only(catalog, tariff),
    )
    estimated, checked = compare(given_, book).rate("X1"), check_bills(given_, book, "X1")
    assert [utility_lines(b) for b in estimated.bills] == [
        utility_lines(b.priced) for b in checked.bills
    ]


USAGE = bills([0, 9, 30, 95, 400, 900, 2200, 3000, 2000, 900, 300, 60], [27, 34, *[30, 31] * 5])
PROBES = [
    case(usage=USAGE, answers={"member": member, "contract": contract}, **FACTS)
    for member, contract in (
        (False, "0.7"),
        (True, "0.01"),
        (True, "0.7"),
        (True, "1.5"),
        (True, "28"),
        (True, "95"),
    )
]


def results(catalog, charge, **keys):
    """All that a rate comes to, for each probe in turn."""
    book = only(catalog, rate_of(*FIRST, charge, **keys))
    for probe in PROBES:
        rate = compare(probe, book).rate("X1")
        yield rate.total, [line.amount for line in rate.one_time], len(rate.omissions)
        yield [bill.priced.total for bill in check_bills(probe, book, "X1").bills]


def differ(one, other):
    return any(a != b for a, b in zip(one, other, strict=True))


@pytest.mark.parametrize(
    "kind", KINDS, ids=lambda kind: "-".join(map(str, (*kind, kind.get("per"))))
)
def test_every_key_that_validates_can_change_a_result(catalog, kind):
    idle = []
    for key, beside in (*((key, None) for key in KEYS), ("grace", "above")):
        plain = kind | ({beside: KEYS[beside]} if beside else {})
        keyed = plain | {key: KEYS[key]}
        is_valid = not faults(catalog, rate_of(*FIRST, keyed))
        if is_valid and not differ(results(catalog, plain), results(catalog, keyed)):
            idle.append(key)
    assert idle == []


PAIRS = [pair for pair in combinations(KEYS, 2) if not {"starts", "ends", "at_most"} & set(pair)]
"""These three take a charge's place altogether, and so rightly hide its other keys."""


@settings(max_examples=40)
@given(st.sampled_from(KINDS), st.lists(st.sampled_from(PAIRS), min_size=8, max_size=8))
def test_no_key_makes_another_idle(catalog, kind, pairs):
    keyed = (kind | {key: KEYS[key] for key in pair} for pair in pairs)
    both = next((each for each in keyed if not faults(catalog, rate_of(*FIRST, each))), None)
    assume(both)
    for key in both.keys() - kind.keys():
        rest = {name: value for name, value in both.items() if name != key}
        assert differ(results(catalog, both), results(catalog, rest)), (both, key)
