"""A known history among random further columns is read as the truth, or is asked about."""

import random
from decimal import Decimal

import pytest

from rates_db.usage.model import NeedsOption
from tests.rates_db.usage.reading import read

PLAIN = ["{}", "Usage ({})", "{} Used", "Gas Consumption {}", "Billed {}", "Total {}"]
UNLISTED = ["Burn ({})", "Boiler {}", "Throughput {}"]
WORDS = ["Outlook", "Ref", "Allowance", "Zeta", "Plan", "Peer", "Former", "Model", "Notional"]
NAMING = ["{word}", "{word} Therms", "Therm {word}", "{word} (CCF)", "{word} Usage", "Gas {word}"]
SEASON = [17, 15, 12, 7, 4, 2, 2, 2, 3, 6, 11, 16]


def further(chance, used):
    """A column that is not the usage: a factor, price, budget, last year's use or the weather."""
    near, scale = chance.randint(1010, 1070), chance.uniform(0.6, 1.5)
    return chance.choice(
        [
            [Decimal(near + chance.randint(0, 8)) / 1000 for _ in used],
            [Decimal(chance.randint(2500, 14_000)) / 10_000 for _ in used],
            [round(each * scale) for each in used],
            [round(each * chance.uniform(0.8, 1.25)) for each in used],
            [f"{each * scale + 20:.2f}" for each in used],
            [share * 70 + chance.randint(0, 60) for share in SEASON],
            [80 - share * 3 + chance.randint(0, 5) for share in SEASON],
        ]
    )


def table(chance, forms, extra):
    """A table, and its usage in therms."""
    size = chance.choice([3, 30, 400])
    used = [round(share * size * chance.uniform(0.85, 1.15)) for share in SEASON]
    unit, therms = chance.choice([("Therms", 1), ("CCF", Decimal("1.037")), ("Dth", 10)])
    columns = [(chance.choice(forms).format(unit), used)]
    truth = sum(used) * therms
    for word in chance.sample(WORDS, extra):
        cells = further(chance, used)
        columns.append((chance.choice(NAMING).format(word=word), cells))
        if unit == "CCF" and all(isinstance(cell, Decimal) and 1 < cell < 1.1 for cell in cells):
            truth = sum(ccf * factor for ccf, factor in zip(used, cells, strict=True))
    chance.shuffle(columns)
    columns.insert(0, ("Month", [f"2024-{month:02}" for month in range(1, 13)]))
    rows = zip(*([heading, *cells] for heading, cells in columns), strict=True)
    return "\n".join(",".join(map(str, row)) for row in rows), truth


def asks(text, truth):
    """Whether the reader asks. If it does not, it must be right."""
    try:
        meter = read(text).chosen
    except NeedsOption:
        return True
    assert meter is None or meter.therms == truth, text
    return meter is None


@pytest.mark.parametrize(
    ("forms", "extra", "most_asked"), [(PLAIN, 0, 0), (PLAIN, 3, 0.25), (UNLISTED, 2, 1)]
)
def test_it_is_the_truth_or_a_question(forms, extra, most_asked):
    asked = sum(asks(*table(random.Random(seed), forms, extra)) for seed in range(400))
    assert asked / 400 <= most_asked


def test_a_conversion_factor_with_a_decimal_comma_is_used():
    table = "Month;CCF Used;Therm Conversion\n2024-01;120;1,050\n2024-02;100;1,052"
    assert [str(bill.therms) for bill in read(table).chosen.bills] == ["126", "105.2"]


def test_a_bill_with_an_unreadable_line_of_dollars_has_no_total():
    rows = ["2024-01,120,20.00", "2024-01,,#N/A", "2024-02,100,20.00", "2024-02,,70.00"]
    usage = read("\n".join(("Month,Therms,Billed", *rows)))
    assert [bill.billed for bill in usage.chosen.bills] == [None, 90]
