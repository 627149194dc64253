from datetime import date

import pytest

from desktop.draft.call_back_day import call_back_day
from rates_db.base.errors import InputError

SUNDAY = date(2026, 12, 27)


@pytest.mark.parametrize(
    ("typed", "day"),
    [
        (" ", None),
        ("Today", SUNDAY),
        ("fri", date(2027, 1, 1)),
        ("Sunday", date(2027, 1, 3)),
        ("3d", date(2026, 12, 30)),
        ("in 2 weeks", date(2027, 1, 10)),
        ("1/15", date(2027, 1, 15)),
        ("Jan 15", date(2027, 1, 15)),
        ("9/1/2027", date(2027, 9, 1)),
    ],
)
def test_a_day_as_it_is_said(typed, day):
    assert call_back_day(typed, SUNDAY) == day


@pytest.mark.parametrize(
    ("typed", "why"),
    [("15", "not a day"), ("t", "not a day"), ("2/30", "not a day"), ("12/26", "has passed")],
)
def test_what_is_no_coming_day_is_refused(typed, why):
    with pytest.raises(InputError, match=why):
        call_back_day(typed, SUNDAY)
