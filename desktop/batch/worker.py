"""One process's share of a batch: a bucket of accounts in, a file of results out."""

import marshal
import multiprocessing
import os
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from pathlib import Path

from msgspec import Struct

from desktop.batch.letters import stage
from desktop.exhibits.letter.model import QuoteOptions
from desktop.services.desk import Desk
from desktop.text.wording import wording
from rates_db.base.delimited import Row
from rates_db.base.errors import InputError, refuse
from rates_db.base.jobs import Job
from rates_db.base.messages import distinct
from rates_db.base.money import exactly, plain
from rates_db.batch.account import AccountReader
from rates_db.batch.extract import Extract, accounts_in
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog, Contents
from rates_db.pricing.advice.claims import claims_of
from rates_db.pricing.advice.lead import lead_of, price_to_say
from rates_db.pricing.comparison import priced, site_of
from rates_db.storage.leftovers import remove_work

_ADVICE = ("now_source", "now_total", "choice", "choice_total", "difference", "price_to_beat")


class Setup(Struct, frozen=True):
    extract: Extract
    defaults: dict[str, str]
    priced_on: date
    contents: Contents
    """The catalog that the batch began with, whatever is published while it runs."""
    home: Path
    folder: Path
    """The batch's work folder. A worker writes nowhere else, and so issues no quote itself."""
    with_quotes: bool


def headings(catalog: Catalog, priced_on: date) -> list[str]:
    rates = (
        f"{r.code}_{part}" for r in catalog.rates(priced_on) for part in ("total", "eligibility")
    )
    return [
        "account",
        "name",
        "therms",
        *rates,
        "lowest",
        "saving",
        "error",
        "current_rate",
        "saving_on",
        "bills",
        "full_year",
        "notes",
        "quote",
        *_ADVICE,
    ]


class Worker:
    def __init__(self, setup: Setup) -> None:
        self.setup, self.desk = setup, Desk(setup.home)
        self.catalog = self.desk.catalog = Catalog(setup.contents)
        self.reader = AccountReader(setup.extract, setup.defaults, setup.priced_on, self.catalog)
        self.blank = dict.fromkeys(headings(self.catalog, setup.priced_on), "")

    @exactly
    def run(self, bucket: Path) -> Path:
        """Price a bucket. Its results keep the extract's order, so that buckets can be merged."""
        out, stop = bucket.with_suffix(".results"), bucket.with_name("stop")
        with out.open("wb") as file:
            for order, rows in accounts_in(bucket, self.setup.extract.details["account"]):
                if self.setup.with_quotes and stop.exists():
                    break
                if row := self._row(rows):
                    data = marshal.dumps((order, list((self.blank | row).values())))
                    file.write(len(data).to_bytes(4) + data)
        bucket.unlink()
        return out

    def _row(self, rows: list[Row]) -> dict[str, str]:
        row = {key: self.reader.detail(rows, key) for key in ("account", "name")}
        if all(sum(map(bool, cells)) == 1 for _, cells in rows):
            return {}  # A footer or a page heading, in the account's column.
        if row["account"].lower() in ("", "total", "totals", "grand total"):
            rows = [each for each in rows if self.reader.is_bill(each)]
            listed = ", ".join(str(number) for number, _ in rows[:10])
            return row | {"error": f"{len(rows):,} rows have no account: {listed}."} if rows else {}
        try:
            case, warnings = self.reader.case(rows)
            refuse(self.desk.policy.case_faults(case))
            row |= self._priced(case, [wording()(warning) for warning in warnings])
            if self.setup.with_quotes:
                row["quote"] = self._quote(case)
        except InputError as error:
            row["error"] = " ".join(str(problem) for problem in error.problems[:3])
        return row

    def _priced(self, case: Case, notes: list[str]) -> dict[str, str]:
        comparison = priced(site_of(case, self.catalog))
        now, lead, lowest = comparison.now, lead_of(comparison), comparison.lowest
        row = {
            "therms": plain(comparison.therms),
            "lowest": lowest or "",
            "current_rate": case.customer.current_rate or "",
            "bills": str(len(comparison.sites[0].premise.bills)),
            "full_year": "yes" if comparison.is_year else "no",
            "now_source": now.source,
            "now_total": _amount(now.total),
        }
        for rate in comparison.rates:
            row[f"{rate.code}_total"] = _amount(rate.total)
            row[f"{rate.code}_eligibility"] = rate.eligibility
        if lead:
            to_beat = price_to_say(comparison, lead)
            row |= {
                "choice": lead.id,
                "choice_total": _amount(lead.rate.total),
                "difference": _amount(lead.difference),
                "price_to_beat": "" if to_beat is None else f"{to_beat:.4f}",
            }
        if lead and lead.is_saving:
            row |= {"saving": _amount(comparison.saving), "saving_on": lead.id}
            claims = claims_of(comparison)
            notes = [*map(wording(), (*claims.sentences[2:], *claims.read_out)), *notes]
        elif lowest and (rate := comparison.rate(lowest)).not_suited:
            notes.insert(0, f"{rate.title} is not suited: its minimum bill applies in most months.")
        own = filter(None, (now.rate, lead.rate if lead else None))
        if unanswered := distinct(each.name for rate in own for each in rate.unanswered):
            notes.append(f"Charges are left out for want of: {', '.join(unanswered)}.")
        return row | {"notes": " ".join(notes)}

    def _quote(self, case: Case) -> str:
        quote = self.desk.make_quote(
            self.desk.compare(case), QuoteOptions(all_rates=self.desk.policy.all_rates)
        )
        stage(quote, self.setup.folder)
        return quote.heading.number


def _amount(value: Decimal | None) -> str:
    return "" if value is None else f"{value:.2f}"


def results_in(path: Path) -> Iterator[tuple[int, list[str]]]:
    with path.open("rb") as file:
        while length := int.from_bytes(file.read(4)):
            yield marshal.loads(file.read(length))


_in_this_process: list[Worker] = []


def begin(setup: Setup) -> None:
    """Give this process its worker. The pool calls this once in each process."""
    Job(lambda _: _end_with_parent(setup.folder))
    _in_this_process[:] = [Worker(setup)]


def _end_with_parent(folder: Path) -> None:
    """If the batch is killed, remove its customers' rows and stop."""
    if parent := multiprocessing.parent_process():
        parent.join()
        remove_work(folder)
        os._exit(1)


def work(bucket: Path) -> Path:
    return _in_this_process[0].run(bucket)
