"""A stored quote today: whether it still stands, and what has moved since."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec.structs import replace

from desktop.exhibits.json_output import Json, comparison_json
from desktop.exhibits.letter.model import Letter, QuoteOptions
from desktop.exhibits.model import Bullets, Cell, Exhibit, Table, money, right
from desktop.services.stored_case import fullest_case, later_cases
from desktop.text.call_note import summary_of
from desktop.text.wording import to_the_cent, wording
from rates_db.advice.comparison import Comparison, compare
from rates_db.base.errors import InputError
from rates_db.base.json_text import parse_json, to_compact_json
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.model.tariff import GROUPS
from rates_db.storage.quotes.record import Quote

Status = Literal["valid", "expired", "superseded", "corrected"]

STATUS_TEXT: dict[Status, str] = {
    "valid": "Valid",
    "expired": "Expired",
    "superseded": "Superseded by new prices",
    "corrected": "Touched by a correction to the prices it used",
}

_PAPER = ("rate", "large_print", "every_line", "analyses")


def result_text(comparison: Comparison, letter: Letter, options: QuoteOptions) -> str:
    """A comparison as a quote stores it. Bills that stand elsewhere in it are not repeated."""
    data: Json = comparison_json(comparison) | {"mail": _for_mail(letter)}
    data["subject"] = letter.title
    data["paper"] = {key: getattr(options, key) for key in _PAPER}
    if options.accepted and comparison.case.reason != "high_bill":
        data["accepted"] = options.accepted
    if comparison.buildings:
        for rate in data["rates"]:
            rate["bills"] = []
    for part in (data, *data.get("buildings", ())):
        part["now"]["bills"] = []
    return to_compact_json(later_cases(comparison) | data)


def _for_mail(letter: Letter) -> list[str]:
    """The letter's first page as an e-mail's paragraphs."""
    figures = (f"{each.over}: {each.figure} {each.under}".strip() for each in letter.figures)
    points = [f"{letter.points.title}:", *(f"- {point}" for point in letter.points.items)]
    steps = [f"{letter.steps_title}:", *(f"- {' '.join(step)}" for step in letter.steps)]
    paragraphs = (
        f"{letter.answer} {letter.detail}".strip(),
        letter.notice,
        "\n".join(figures),
        letter.basis,
        "\n".join(points) if letter.points.items else "",
        "\n".join(steps),
    )
    return [each for each in paragraphs if each]


def case_of(quote: Quote, priced_on: date | None = None) -> Case:
    """The case that a quote priced, with each building's terms as they then applied."""
    case = fullest_case(quote)
    return replace(case, priced_on=priced_on) if priced_on else case


def paper_of(quote: Quote) -> QuoteOptions:
    """The options that a quote was printed with, less its pages. Release 1.0 kept none."""
    return QuoteOptions(**parse_json(quote.result).get("paper", {}))


def _columns(result: Json) -> list[Json]:
    """The rates and the choices. A choice, as the customer got it, stands for its plain rate."""
    choices = result.get("choices", ())
    ids = {each["id"] for each in choices}
    return [*(each for each in result["rates"] if each["code"] not in ids), *choices]


def _totals(result: Json) -> Iterator[tuple[str, str | None, bool]]:
    """Each rate's, choice's and Now's total by its name, and whether the customer might take it."""
    for each in _columns(result):
        yield each.get("id") or each["code"], each["total"], each["eligibility"] != "ineligible"
    if "now" in result:
        yield "now", result["now"]["total"], True


def _totals_from(case: Case, catalog: Catalog) -> dict[str, str | None]:
    """A case's totals by name. It has none if the catalog now rules it out."""
    with suppress(InputError):
        return {name: total for name, total, _ in _totals(comparison_json(compare(case, catalog)))}
    return {}


def _differs(quote: Quote, case: Case, catalog: Catalog) -> bool:
    """Whether anything that the customer has or might take has another total now."""
    today, quoted = _totals_from(case, catalog), _totals(parse_json(quote.result))
    return any(today.get(name) != total for name, total, is_open in quoted if is_open)


def _upcoming_differs(quote: Quote, case: Case, catalog: Catalog) -> bool:
    """Whether a total that the quote gave for a later day is now another."""
    result = parse_json(quote.result)
    later: dict[str, dict[str, str]] = {}
    named = [("now", result.get("now", {}))]
    named += ((each.get("id") or each["code"], each) for each in _columns(result))
    for name, each in named:
        coming = each.get("upcoming")
        if coming and each.get("eligibility") != "ineligible":
            later.setdefault(coming["effective"], {})[name] = coming["total"]
    for day, quoted in later.items():
        then = _totals_from(replace(case, priced_on=date.fromisoformat(day)), catalog)
        if any(then.get(name) != total for name, total in quoted.items()):
            return True
    return False


def status_of(quote: Quote, catalog: Catalog, today: date) -> Status:
    """Whether a quote is valid today, or else the reason that it is not."""
    if today > quote.heading.valid_until:
        return "expired"
    case, catalog = case_of(quote), catalog.whole  # Retiring a utility corrects no price.
    if quote.heading.catalog_version != catalog.version and (
        _differs(quote, case, catalog) or _upcoming_differs(quote, case, catalog)
    ):
        return "corrected"
    later = replace(case, priced_on=max(today, case.priced_on))
    return "superseded" if later != case and _differs(quote, later, catalog) else "valid"


def describe(quote: Quote, catalog: Catalog, today: date) -> str:
    """A quote's status, dates and summary, in sentences."""
    say, heading = wording(), quote.heading
    maker = f" by {heading.representative}" if heading.representative else ""
    return (
        f"{STATUS_TEXT[status_of(quote, catalog, today)]}. Issued "
        f"{say.day(heading.issued_at.date())}"
        f"{maker}, ask again after {say.day(heading.valid_until)}.\n{summary_of(heading)}"
    )


def what_moved(quote: Quote, catalog: Catalog, today: date) -> Exhibit:
    """The quote's totals beside the same case at today's prices."""
    before = {rate["code"]: rate for rate in parse_json(quote.result)["rates"]}
    comparison = compare(case_of(quote, today), catalog)
    after = {rate["code"]: rate for rate in comparison_json(comparison)["rates"]}
    rows: list[list[Cell]] = []
    for rate in comparison.rates:
        old, new = before.get(rate.code), after[rate.code]
        was = Decimal(old["total"]) if old and old["total"] else None
        change = None if was is None or rate.total is None else rate.total - was
        why = ", ".join(_moves(old, new)) if old else "A new rate"
        totals = (money(amount) or right("No total") for amount in (was, rate.total))
        rows.append([rate.title, *totals, money(change), why])
    quoted = {name: amount for name, amount, _ in _totals(parse_json(quote.result))}
    for rate in comparison.own_rates:
        amount = quoted.get("now" if rate is comparison.now.rate else rate.code)
        if rate.code not in after and amount and rate.total is not None:
            amounts = (Decimal(amount), rate.total, rate.total - Decimal(amount))
            rows.append([rate.title, *map(money, amounts), ""])
    old_notes = {note for rate in before.values() for note in _notes(rate)}
    new_notes = [n for rate in after.values() for n in _notes(rate) if n not in old_notes]
    return Exhibit(
        f"Quote {quote.heading.number} at the prices of {wording().day(today)}",
        [
            Table(["Rate", "Quoted", "Today", "Change", "What moved"], rows),
            Bullets("Newly assumed or entered", list(dict.fromkeys(new_notes))),
        ],
    )


def _notes(rate: Json) -> list[str]:
    return [*rate["assumptions"], *rate.get("from_filings", ())]


def _moves(old: Json, new: Json) -> Iterator[str]:
    """A phrase for each difference in a rate: its eligibility, and each group's subtotal."""
    if old["eligibility"] != new["eligibility"]:
        yield f"now {new['eligibility']}"
    if not (old["total"] and new["total"]):
        return
    for group in GROUPS:
        change = Decimal(new["subtotals"][group]) - Decimal(old["subtotals"][group])
        if change:
            plus = "+" if change > 0 else ""
            yield f"{wording().get(f'group.{group}')} {plus}{to_the_cent(change)}"


def pdf_name(quote: Quote) -> str:
    return f"Estimate {quote.heading.number}.pdf"
