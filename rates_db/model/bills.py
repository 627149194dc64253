"""A case's usage: its bills, or its daily readings."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from msgspec import field

from rates_db.base.dates import month_of, next_month, us_date
from rates_db.base.errors import InputError, Problem, unknown
from rates_db.base.money import total
from rates_db.base.records import Answer, Record, Within, read_month

MOST_THERMS = 100_000_000
"""The most therms in one bill. It is several times what the largest plants burn."""
LONG_BILL_DAYS = 45
LONGEST_BILL_DAYS = 1100
BILLS_A_YEAR = 12
USUAL_BTU_FACTOR = Decimal("1.037")
"""Therms per CCF, when neither the file nor the user gives a factor."""
Therms = Annotated[Decimal, Within(0, MOST_THERMS)]
Dollars = Annotated[Decimal, Within(-1_000_000_000, 1_000_000_000)]
BtuFactor = Annotated[Decimal, Within(Decimal("0.5"), 3)]
COMPANY_SUPPLIED = ("authorized", "unauthorized", "fbs_therms", "requested_authorized", "ofo_under")
TRANSPORT_FIELDS = ("peak_day", *COMPANY_SUPPLIED, "cash_out", "max_in_storage", "ofo_over")
"""Fields of a bill that only a transportation rate reads."""


class Bill(Record, frozen=True):
    """Usage from `start` up to, not including, `end`."""

    start: date
    end: date
    therms: Therms
    billed: Dollars | None = None
    estimated: bool = False
    """Made up to complete a year; not a meter reading."""
    peak_day: Therms | None = None
    authorized: Therms | None = None
    unauthorized: Therms | None = None
    cash_out: Dollars | None = None
    fbs_therms: Therms | None = None
    max_in_storage: Therms | None = None
    requested_authorized: Therms | None = None
    ofo_under: Therms | None = None
    ofo_over: Therms | None = None
    last_resort_days: Annotated[int, Within(0, LONG_BILL_DAYS)] | None = None
    btu_factor: BtuFactor | None = None
    """Therms per CCF, for a charge by volume."""
    answers: dict[str, Answer] = field(default_factory=dict)
    estimated_read: bool = False
    """A real bill, whose closing meter reading the utility estimated."""

    @property
    def days(self) -> int:
        return (self.end - self.start).days

    @property
    def month(self) -> date:
        """The first of the month that the bill belongs to."""
        return month_of(self.start, self.end)

    @classmethod
    def expand(cls, raw: Any) -> Any:
        """A bill's raw fields, with a `month` replaced by its `start` and `end`."""
        if not isinstance(raw, Mapping):
            return raw
        fields = {key: value for key, value in raw.items() if key != "month"}
        dated = raw.get("start") is not None or raw.get("end") is not None
        if raw.get("month") is None:
            if dated:
                return fields
            known = ("month", *cls.__struct_fields__)
            strays = [Problem((), unknown(key, "key", known)) for key in raw if key not in known]
            raise InputError(strays or 'The bill has no dates. Give "month", or "start" and "end".')
        if dated:
            raise InputError('Give "month", or "start" and "end", but not both.')
        try:
            start = read_month(raw["month"])
        except InputError as error:
            raise InputError(problem.under("month") for problem in error.problems) from None
        return fields | {"start": start, "end": next_month(start)}

    def faults(self) -> Iterator[Problem]:
        if self.days < 1:
            text = f"The bill must end after it starts on {us_date(self.start)}. Check both dates."
            yield Problem(("end",), text)
        elif self.days > LONGEST_BILL_DAYS:
            yield Problem(("end",), f"A bill of {self.days:,} days is too long. Check both years.")
        elif self.days > LONG_BILL_DAYS:
            for name in (*TRANSPORT_FIELDS, "last_resort_days", "answers"):
                if getattr(self, name) not in (None, {}):
                    text = (
                        f"A bill of over {LONG_BILL_DAYS} days is split into months and cannot "
                        "carry this. Enter each month by itself, or leave this out."
                    )
                    yield Problem((name,), text)
        else:
            yield from self._quantity_faults()

    def _quantity_faults(self) -> Iterator[Problem]:
        if self.peak_day is not None and self.peak_day > self.therms:
            text = f"A peak day cannot be more than the bill's {self.therms:,} therms. Check both."
            yield Problem(("peak_day",), text)
        if self.peak_day is not None and (self.peak_day + 1) * self.days < self.therms:
            text = (
                f"A peak day cannot be below the bill's daily mean of "
                f"{self.therms / self.days:,.1f} therms. Check it, or leave it out."
            )
            yield Problem(("peak_day",), text)
        given = [name for name in COMPANY_SUPPLIED if getattr(self, name)]
        supplied = total(getattr(self, name) for name in given)
        if supplied > self.therms:
            text = (
                f"Company-supplied gas ({supplied:,} therms) is part of the bill's "
                f"{self.therms:,} therms and cannot be more. Check both."
            )
            yield Problem((given[0],), text)
        if (self.last_resort_days or 0) > self.days:
            yield Problem(("last_resort_days",), f"Enter at most the bill's {self.days} days.")


class Day(Record, frozen=True):
    day: date = field(name="date")
    therms: Therms
    delivered: Therms | None = None
    price: Annotated[Decimal, Within(0, 100)] | None = None
    critical: bool = False
