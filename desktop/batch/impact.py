"""The batch that prices each account on its current rate, at present and as proposed."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from desktop.batch.task import (
    NUMBER,
    PERCENT,
    TEXT,
    AccountResult,
    Cells,
    Columns,
    Summary,
    Task,
    amount,
    btu_factor_notes,
    percent_of,
)
from desktop.exhibits.model import MONEY, Cell, Chart, ExhibitPart, Series, Table, count
from desktop.exhibits.typical_bills import change_cells
from desktop.services.desk import Desk
from desktop.text.wording import wording
from rates_db.base.errors import InputError
from rates_db.base.money import ZERO, plain, total
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.pricing.rates.current import known_rate
from rates_db.pricing.site import site_of

_RISES = (1, 2, 5, 10, 20)
"""The percents at which the chart's bars end."""
_BANDS = ("Falls", "No change", "To 1%", "1–2%", "2–5%", "5–10%", "10–20%", "Over 20%")


class Impact(Task, frozen=True, dict=True):
    proposed: Contents
    """The whole catalog, with the proposal laid over it."""

    @cached_property
    def _catalog(self) -> Catalog:
        return Catalog(self.proposed)

    def columns(self, catalog: Catalog, priced_on: date) -> Columns:
        return {
            **dict.fromkeys(("account", "rate"), TEXT),
            **dict.fromkeys(("present", "proposed", "change"), MONEY),
            "percent": PERCENT,
            **dict.fromkeys(("error", "name"), TEXT),
            "therms": NUMBER,
            **dict.fromkeys(("full_year", "notes"), TEXT),
        }

    def row(self, case: Case, notes: Sequence[str], desk: Desk, folder: Path) -> Cells:
        site = site_of(case, desk.catalog)
        code = known_rate(case, site.book)
        present, proposed = site.price(code), site_of(case, self._catalog).price(code)
        if present.total is None or proposed.total is None:
            unpriced = present if present.total is None else proposed
            why = wording().sentences(finding.reason for finding in unpriced.findings)
            raise InputError(f"{unpriced.title} cannot be priced for this account. {why}".strip())
        change = proposed.total - present.total
        return {
            "rate": code,
            "present": amount(present.total),
            "proposed": amount(proposed.total),
            "change": amount(change),
            "percent": percent_of(change, present.total),
            "therms": plain(site.premise.therms),
            "full_year": "yes" if site.premise.is_year else "no",
            "notes": " ".join((*notes, *btu_factor_notes(case, (present, proposed)))),
        }

    def summary(self, catalog: Catalog, priced_on: date) -> Summary:
        return _Revenue(catalog, priced_on)


class _Revenue(Summary):
    def __init__(self, catalog: Catalog, priced_on: date) -> None:
        super().__init__(catalog, priced_on)
        self.on_rate: Counter[str] = Counter()
        self.present: dict[str, Decimal] = {}
        self.proposed: dict[str, Decimal] = {}
        self.falling = self.same = self.part_years = 0
        self.rising = [0] * (len(_RISES) + 1)
        """How many accounts rise by up to each of the percents, and how many by more."""

    def count(self, result: AccountResult) -> None:
        row = result.cells
        rate, present, proposed = row["rate"], Decimal(row["present"]), Decimal(row["proposed"])
        self.on_rate[rate] += 1
        self.present[rate] = self.present.get(rate, ZERO) + present
        self.proposed[rate] = self.proposed.get(rate, ZERO) + proposed
        self.part_years += row["full_year"] == "no"
        if proposed < present:
            self.falling += 1
        elif proposed == present:
            self.same += 1
        else:
            ends = [present * (100 + rise) / 100 for rise in _RISES]
            self.rising[bisect_left(ends, proposed)] += 1

    def findings(self) -> Iterator[ExhibitPart]:
        yield (
            f"At the prices of {wording().day(self.priced_on)}, the proposal's first day, "
            f"{sum(self.rising):,} would pay more, {self.falling:,} less "
            f"and {self.same:,} the same."
        )
        rows: list[list[Cell]] = [
            [rate, count(accounts), *change_cells(self.present[rate], self.proposed[rate])]
            for rate, accounts in sorted(self.on_rate.items())
        ]
        sums = (total(each.values()) for each in (self.present, self.proposed))
        rows.append(["Total", count(self.on_rate.total()), *change_cells(*sums)])
        headings = ["Rate", "Accounts", "Present", "Proposed", "Change", "Percent"]
        yield Table(headings, rows, "Revenue by rate", has_total=True)
        bands = [self.falling, self.same, *self.rising]
        bars = Series("Accounts", [(at, Decimal(n)) for at, n in enumerate(bands)], "bars")
        yield Chart("How many bills rise by how much", [bars], _BANDS, "Rise", in_dollars=False)
        yield (
            "Revenue is each account's newest twelve bills. It includes gas, a supplier's too, and "
            "tax, and leaves out charges whose prices are not on file."
        )
        if self.part_years:
            yield f"{self.part_years:,} have less than a year, and count for the bills they have."
