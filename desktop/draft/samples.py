"""A sample caller as a call of today."""

from datetime import date

from msgspec.structs import replace

from desktop.draft.from_case import draft_of
from desktop.draft.model import Draft
from desktop.exhibits.samples import sample_path
from rates_db.base.dates import add_months
from rates_db.base.records import read_month
from rates_db.model.bills import Bill
from rates_db.model.case import Case
from rates_db.model.case_file import load_case


def sample_draft(name: str, today: date) -> Draft:
    """The draft of a sample, marked so that it is no unfinished call until it is changed."""
    case = load_case(sample_path(name))
    # A high bill is explained by the weather of its own days, so it stays on them.
    keeps_its_days = case.reason == "high_bill"
    if not keeps_its_days:
        case = _brought_up_to(today, case)
    draft = draft_of(case, keep_date=keeps_its_days)
    return replace(draft, sample=draft.fingerprint)


def _brought_up_to(today: date, case: Case) -> Case:
    """The case with its bills moved by whole years, and a fixed bill's term as far along."""
    ends = (bill.end for each in case.by_building() for bill in each.usage)
    last = max(ends, default=today)
    months = _months_between(last, today) // 12 * 12

    def moved(bills: tuple[Bill, ...]) -> tuple[Bill, ...]:
        return tuple(
            replace(bill, start=add_months(bill.start, months), end=add_months(bill.end, months))
            for bill in bills
        )

    terms = case.terms
    if terms.term_start:
        start = add_months(read_month(terms.term_start), _months_between(case.priced_on, today))
        terms = replace(terms, term_start=f"{start:%Y-%m}")
    buildings = tuple(replace(each, usage=moved(each.usage)) for each in case.buildings)
    return replace(case, priced_on=today, usage=moved(case.usage), buildings=buildings, terms=terms)


def _months_between(earlier: date, later: date) -> int:
    return (later.year - earlier.year) * 12 + later.month - earlier.month
