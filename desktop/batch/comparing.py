"""The batch that compares the rates for each account, and may write each a letter."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Literal

from desktop.batch.letters import stage
from desktop.batch.savings import Savings
from desktop.batch.task import NUMBER, TEXT, Cells, Columns, Summary, Task, amount, btu_factor_notes
from desktop.exhibits.letter.model import QuoteOptions
from desktop.exhibits.model import MONEY
from desktop.services.desk import Desk
from desktop.text.wording import wording
from rates_db.advice.comparison import Comparison, compare_today
from rates_db.advice.verdict import Choice
from rates_db.base.errors import InputError, refuse
from rates_db.base.messages import distinct
from rates_db.base.money import plain, total
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog

_AFTER_THE_RATES = {
    "lowest": TEXT,
    "saving": MONEY,
    **dict.fromkeys(("error", "current_rate", "saving_on"), TEXT),
    "bills": NUMBER,
    **dict.fromkeys(("full_year", "notes", "quote", "now_source"), TEXT),
    "now_total": MONEY,
    "choice": TEXT,
    "choice_total": MONEY,
    "difference": MONEY,
    "price_to_beat": '"$"0.0000',
    "billed": MONEY,
    "verdict": TEXT,
    "depends_on": TEXT,
}


class Comparing(Task, frozen=True):
    letters: Literal["none", "all", "savers"] = "none"
    saving_over: Decimal | None = None
    """If given, letters are only for firm savings whose least is over this."""

    @property
    def is_slow(self) -> bool:
        return self.letters != "none"

    def columns(self, catalog: Catalog, priced_on: date) -> Columns:
        columns = {"account": TEXT, "name": TEXT, "therms": NUMBER}
        for rate in catalog.rates(priced_on):
            columns |= {f"{rate.code}_total": MONEY, f"{rate.code}_eligibility": TEXT}
        return columns | _AFTER_THE_RATES

    def row(self, case: Case, notes: Sequence[str], desk: Desk, folder: Path) -> Cells:
        refuse(desk.policy.case_faults(case, desk.catalog))
        comparison = compare_today(case, desk.catalog)
        row = _figures(comparison)
        row["notes"] = " ".join((*_advice_notes(comparison), *notes, *_figure_notes(comparison)))
        is_wanted = self.letters == "all" or (self.letters == "savers" and "saving" in row)
        if is_wanted and self._saves_enough(comparison.advice.choice):
            options = QuoteOptions(all_rates=desk.policy.all_rates)
            quote = desk.make_quote(desk.compare(case), options)
            stage(quote, folder)
            row["quote"] = quote.heading.number
        return row

    def _saves_enough(self, lead: Choice | None) -> bool:
        if self.saving_over is None:
            return True
        if lead is None or lead.verdict != "saves" or lead.high is None:
            return False
        return -lead.high > self.saving_over

    def summary(self, catalog: Catalog, priced_on: date) -> Summary:
        return Savings(catalog, priced_on, self.saving_over)


def read_least_saving(text: str, name: str) -> Decimal:
    """The dollars that were typed in the field or flag of that name, or InputError."""
    if not re.fullmatch(r"\$?(\d{1,12}|\d{1,3}(,\d{3}){1,3})(\.\d\d?)?", text.strip()):
        raise InputError(f"{name}: give dollars, zero or more, like 500 or 1,250.50.")
    return Decimal(re.sub(r"[$,\s]", "", text))


def _figures(comparison: Comparison) -> Cells:
    """An account's cells, but for its notes."""
    case, now, lead = comparison.case, comparison.now, comparison.advice.choice
    row = {
        "therms": plain(comparison.therms),
        "lowest": comparison.lowest or "",
        "current_rate": case.customer.current_rate or "",
        "bills": str(len(comparison.sites[0].premise.bills)),
        "full_year": "yes" if comparison.is_year else "no",
        "now_source": now.source,
        "now_total": amount(now.total),
    }
    for rate in comparison.rates:
        row[f"{rate.code}_total"] = amount(rate.total)
        row[f"{rate.code}_eligibility"] = rate.eligibility
    if lead:
        to_beat = lead.price_to_beat_if_sure
        row |= {
            "choice": lead.id,
            "choice_total": amount(lead.rate.total),
            "difference": amount(lead.difference),
            "price_to_beat": "" if to_beat is None else f"{to_beat:.4f}",
            "verdict": lead.verdict,
            "depends_on": lead.depends_on.name if lead.depends_on else "",
        }
    if lead and lead.is_saving:
        row |= {"saving": amount(comparison.saving), "saving_on": lead.id}
    billed = [bill.billed for bill in case.usage if bill.billed is not None]
    if billed:
        row["billed"] = amount(total(billed))
    return row


def _advice_notes(comparison: Comparison) -> Iterator[str]:
    """A saving with its conditions, a referral, or why the lowest rate will not do."""
    advice, say = comparison.advice, wording()
    if advice.choice and advice.choice.is_saving:
        yield from map(say, (*advice.answer, *advice.detail, *advice.read_out))
    elif advice.next_step == "refer":
        yield say.sentences(advice.say)
    elif comparison.lowest:
        lowest = comparison.rate(comparison.lowest)
        if lowest.not_suited:
            yield f"{lowest.title} is not suited: its minimum bill applies in most months."


def _figure_notes(comparison: Comparison) -> Iterator[str]:
    """What is doubtful in the dollars billed, and what the totals assume or leave out."""
    case, lead = comparison.case, comparison.advice.choice
    if any(bill.billed is not None for bill in case.usage):
        yield from map(wording(), comparison.billed_warnings)
    yield from btu_factor_notes(case, comparison.own_rates)
    own = filter(None, (comparison.now.rate, lead.rate if lead else None))
    unanswered = distinct(each.name for rate in own for each in rate.unanswered)
    if unanswered:
        yield f"Charges are left out for want of: {', '.join(unanswered)}."
