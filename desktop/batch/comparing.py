"""The batch that compares the rates for each account, and may write each a letter."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Literal

from desktop.batch.letters import stage
from desktop.batch.savings import Savings
from desktop.batch.task import NUMBER, TEXT, Cells, Columns, Summary, Task, amount
from desktop.exhibits.letter.model import QuoteOptions
from desktop.exhibits.model import MONEY
from desktop.services.desk import Desk
from desktop.text.wording import wording
from rates_db.base.errors import refuse
from rates_db.base.messages import distinct
from rates_db.base.money import plain, total
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.pricing.advice.claims import claims_of
from rates_db.pricing.advice.lead import lead_of, price_to_say
from rates_db.pricing.advice.now import far_from_billed
from rates_db.pricing.comparison import priced, site_of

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
}


class Comparing(Task, frozen=True):
    letters: Literal["none", "all", "savers"] = "none"

    @property
    def is_slow(self) -> bool:
        return self.letters != "none"

    def columns(self, catalog: Catalog, priced_on: date) -> Columns:
        columns = {"account": TEXT, "name": TEXT, "therms": NUMBER}
        for rate in catalog.rates(priced_on):
            columns |= {f"{rate.code}_total": MONEY, f"{rate.code}_eligibility": TEXT}
        return columns | _AFTER_THE_RATES

    def row(self, case: Case, notes: Sequence[str], desk: Desk, folder: Path) -> Cells:
        refuse(desk.policy.case_faults(case))
        row = _priced(case, list(notes), desk.catalog)
        if self.letters == "all" or (self.letters == "savers" and "saving" in row):
            options = QuoteOptions(all_rates=desk.policy.all_rates)
            quote = desk.make_quote(desk.compare(case), options)
            stage(quote, folder)
            row["quote"] = quote.heading.number
        return row

    def summary(self, catalog: Catalog, priced_on: date) -> Summary:
        return Savings(catalog, priced_on)


def _priced(case: Case, notes: list[str], catalog: Catalog) -> Cells:
    comparison = priced(site_of(case, catalog))
    now, lead, lowest = comparison.now, lead_of(comparison), comparison.lowest
    row = {
        "therms": plain(comparison.therms),
        "lowest": lowest or "",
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
        to_beat = price_to_say(comparison, lead)
        row |= {
            "choice": lead.id,
            "choice_total": amount(lead.rate.total),
            "difference": amount(lead.difference),
            "price_to_beat": "" if to_beat is None else f"{to_beat:.4f}",
        }
    if lead and lead.is_saving:
        row |= {"saving": amount(comparison.saving), "saving_on": lead.id}
        claims = claims_of(comparison)
        notes = [*map(wording(), (*claims.sentences[2:], *claims.read_out)), *notes]
    elif lowest and (rate := comparison.rate(lowest)).not_suited:
        notes.insert(0, f"{rate.title} is not suited: its minimum bill applies in most months.")
    if billed := [bill.billed for bill in case.usage if bill.billed is not None]:
        row["billed"] = amount(total(billed))
        if far := far_from_billed(comparison):
            notes.append(wording().get("warning.far_from_billed", billed=far[0], priced=far[1]))
    own = filter(None, (now.rate, lead.rate if lead else None))
    if unanswered := distinct(each.name for rate in own for each in rate.unanswered):
        notes.append(f"Charges are left out for want of: {', '.join(unanswered)}.")
    return row | {"notes": " ".join(notes)}
