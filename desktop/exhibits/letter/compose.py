"""A comparison as a letter from the utility to its customer."""

from collections.abc import Iterator

from desktop.exhibits.comparison import every_line
from desktop.exhibits.letter import advice
from desktop.exhibits.letter.figures import chart, large_figures, side_by_side
from desktop.exhibits.letter.focus import Focus
from desktop.exhibits.letter.model import IssueFacts, Labeled, Letter, QuoteOptions
from desktop.exhibits.letter.workings import workings
from desktop.exhibits.model import Exhibit, Notice
from desktop.text.wording import Wording
from rates_db.advice.comparison import Comparison
from rates_db.model.case import Customer
from rates_db.storage.settings import Settings


def compose(
    say: Wording,
    comparison: Comparison,
    issue: IssueFacts,
    settings: Settings,
    options: QuoteOptions,
) -> Letter:
    say = say.for_caller(comparison)
    focus, customer = Focus(comparison, options), comparison.case.customer
    page, points = focus.page, advice.points(say, focus)
    answer = "\n".join(say(each, "point") for each in page.answer)
    detail = say.sentences(page.detail, "point")
    table = side_by_side(say, focus)
    steps = advice.steps(say, page.steps, advice.where_to_call(say, focus, settings.phone))
    second_page = None
    if focus.columns or focus.itemized:
        parts = list(workings(say, focus, [answer, detail, *points.items]))
        parts.append(say.get("letter.ask_again", day=issue.valid_until))
        second_page = Exhibit(say.get("letter.workings"), parts)
    added = list(options.exhibits)
    if options.every_line and focus.itemized:
        added.insert(0, every_line(say, comparison, focus.itemized))
    utility = comparison.sites[0].book.catalog.utilities.get(customer.utility)
    sender = settings.company or (utility.name if utility else "")
    number = issue.number or say.get("letter.draft")
    signed = ", ".join(filter(None, (issue.representative, sender)))
    return Letter(
        logo=settings.logo,
        sender=sender,
        sender_address="\n".join(filter(None, (settings.company_address, settings.phone))),
        name=customer.name,
        address=customer.mailing_address or customer.address,
        title=say.get("letter.title"),
        stamp=say.get("letter.stamp"),
        number=number,
        facts=list(_facts(say, customer, issue, number)),
        greeting=greeting(say, customer.name),
        answer=answer,
        detail=detail,
        figures=large_figures(say, page.figures),
        table=table,
        basis=say.sentences(page.basis),
        chart=chart(say, focus),
        points=points,
        steps_title=say.get("letter.what_to_do"),
        steps=steps,
        closing=say.get("letter.signed", name=signed) if signed else say.get("letter.thanks"),
        complaints=settings.complaints and say.get("letter.complaints", text=settings.complaints),
        workings=second_page,
        added=added,
        footer=say.get("letter.footer", number=number, version=comparison.catalog_version),
    )


def by_itself(say: Wording, page: Exhibit, customer: Customer) -> Exhibit:
    """An added page to be printed without a letter. A notice stays at its top."""
    who = ", ".join(filter(None, (customer.name, customer.account, customer.address)))
    notices = [part for part in page.parts if isinstance(part, Notice)]
    others = [part for part in page.parts if not isinstance(part, Notice)]
    return Exhibit(page.title, [*notices, who, *others])


def greeting(say: Wording, name: str) -> str:
    name = " ".join(name.split())
    return say.get("letter.dear", name=name) if name else say.get("letter.dear_customer")


def _facts(say: Wording, customer: Customer, issue: IssueFacts, number: str) -> Iterator[Labeled]:
    facts = {
        "date": say.day(issue.day),
        "account": customer.account,
        "service_address": customer.address if customer.mailing_address else "",
        "number": number,
        "replaces": issue.replaces,
    }
    return ((say.get(f"letter.fact.{key}"), value) for key, value in facts.items() if value)
