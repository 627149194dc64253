"""A rate's totals are worked out without its lines, which are made once, when they are read."""

from rates_db import compare
from rates_db.pricing.charges import billing
from rates_db.pricing.charges.columns import lines_of
from tests.helpers import DINER, case


def test_lines_are_made_only_when_they_are_read(catalog, monkeypatch):
    made = []

    def counted(columns, at):
        made.append(at)
        return lines_of(columns, at)

    monkeypatch.setattr(billing, "lines_of", counted)
    bills = [bill for rate in compare(case(DINER), catalog).rates for bill in rate.bills]
    totals = [bill.total for bill in bills]
    assert (len(totals), made) == (60, [])
    for _ in range(2):
        assert [sum(line.amount for line in bill.lines) for bill in bills] == totals
    assert len(made) == 60
