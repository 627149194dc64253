"""A call in writing: three lines for the billing system, and the summary that a quote keeps."""

from __future__ import annotations

from typing import TYPE_CHECKING

from desktop.text import phrases
from desktop.text.wording import to_the_cent, wording
from rates_db.storage.quotes.outcome_note import AcceptedChoice, OutcomeNote
from rates_db.storage.quotes.record import Heading

if TYPE_CHECKING:
    from rates_db.advice.comparison import Comparison

_TOLD = "Told: "


def call_note(caller: str, quote: str, told: str, outcome: OutcomeNote | None) -> str:
    """Three lines: who called and their quote, what they were told, and what came of it."""
    came = outcome_text(outcome) if outcome else "None recorded."
    lines = (f"{caller or 'Caller not named'}. {quote}.", f"{_TOLD}{told}", f"Outcome: {came}")
    return "\n".join(map(_one_line, lines))


def note_of_quote(heading: Heading, outcome: OutcomeNote | None) -> str:
    """The three lines of a stored quote."""
    lines = summary_of(heading).splitlines()
    told = next((line for line in lines if line.startswith(_TOLD)), "See the letter.")
    quote = f"Quote {heading.number} of {wording().day(heading.issued_at.date())}"
    caller = caller_named(heading.name, heading.account)
    return call_note(caller, quote, told.removeprefix(_TOLD), outcome)


def caller_named(name: str, account: str) -> str:
    """The caller's name and account, or whichever is known."""
    return ", ".join(filter(None, (name.strip(), account.strip())))


def choice_text(choice: AcceptedChoice) -> str:
    """A choice as it is listed: "Budget plan", or "Stays on D40"."""
    if not choice.is_to_stay:
        return choice.label
    return f"Stays on {choice.label}" if choice.title else "Stays as they are"


def outcome_text(outcome: OutcomeNote) -> str:
    """What came of a call, in sentences."""
    what = outcome.outcome.capitalize()
    if outcome.change:
        what += f" {outcome.change.label}"
    elif outcome.choice:
        what = choice_text(outcome.choice)
    referral = f"Referred to {outcome.referred_to.rstrip('.')}." if outcome.referred_to else ""
    sentences = [] if referral and outcome.outcome == "referred" else [f"{what}."]
    if outcome.read_out:
        sentences.append("The conditions were read out.")
    elif outcome.change:
        sentences.append("The conditions were not marked as read out.")
    sentences.append(referral)
    if outcome.call_back_on:
        sentences.append(f"Call back on {wording().day(outcome.call_back_on)}.")
    return " ".join(filter(None, (*sentences, outcome.note)))


def summary_of(heading: Heading) -> str:
    """A quote's summary. Releases 1.0 and 2.0 labeled what the caller was told "Outcome"."""
    return heading.note.replace("\nOutcome: ", f"\n{_TOLD}", 1)


def quote_summary(comparison: Comparison, told: str, number: str, replaces: str = "") -> str:
    """What a quote keeps of its call: the usage, what was told, and what that rests on."""
    say, customer = wording().for_caller(comparison), comparison.case.customer
    lines = {
        "Gas rate estimate": f"quote {number}",
        "Replaces quote": replaces,
        "Customer": ", ".join(filter(None, (customer.name, customer.account, customer.address))),
        "Usage": f"{phrases.covered(say, comparison)}; prices of {say.day(comparison.priced_on)}",
        "Told": told,
    }
    if comparison.case.reason != "high_bill":
        lines |= _grounds(comparison)
    return "\n".join(_one_line(f"{label}: {text}") for label, text in lines.items() if text)


def _grounds(comparison: Comparison) -> dict[str, str]:
    """The totals, conditions and assumptions behind the advice, by their labels."""
    say, advice = wording().for_caller(comparison), comparison.advice
    rates = []
    for column in advice.board.columns:
        if column.total is not None and advice.printed:
            amount = say(column.large) if comparison.is_described else to_the_cent(column.total)
            rates.append(f"{say(column.name)} {amount} ({say(column.standing).lower()})")
    assumed = phrases.assumptions_of(comparison.in_play)
    return {
        "Totals": "; ".join(rates),
        "Conditions": say.sentences(advice.read_out),
        "To confirm": phrases.question(say, advice),
        "Assumed": "; ".join(dict.fromkeys(say(note.text, "brief") for note in assumed)),
        say.get("unconfirmed.label"): phrases.not_confirmed(say, comparison.in_play),
        "Warnings": " ".join(map(say, comparison.warnings)),
    }


def _one_line(text: str) -> str:
    return " ".join(text.split())
