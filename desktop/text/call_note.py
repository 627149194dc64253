"""The note of a call, for the billing system."""

from desktop.text import phrases
from desktop.text.wording import to_the_cent, wording
from rates_db.advice.comparison import Comparison


def call_note(comparison: Comparison, number: str | None = None, replaces: str = "") -> str:
    say, customer = wording(), comparison.case.customer
    who = ", ".join(filter(None, (customer.name, customer.account, customer.address)))
    advice = comparison.advice
    rates = (
        f"{say(column.name)} {to_the_cent(column.total)} ({say(column.standing).lower()})"
        for column in advice.board.columns
        if column.total is not None and advice.printed
    )
    assumed = phrases.assumptions_of(comparison.in_play)
    lines = {
        "Gas rate estimate": f"quote {number}" if number else "no quote issued",
        "Replaces quote": replaces,
        "Customer": " ".join(who.split()),
        "Usage": f"{phrases.covered(say, comparison)}; prices of {say.day(comparison.priced_on)}",
        "Totals": "; ".join(rates),
        "Outcome": say.sentences(advice.say),
        "Conditions": say.sentences(advice.read_out),
        "To confirm": phrases.question(say, advice),
        "Assumed": "; ".join(dict.fromkeys(say(note.text, "brief") for note in assumed)),
        say.get("unconfirmed.label"): phrases.not_confirmed(say, comparison.in_play),
        "Warnings": " ".join(map(say, comparison.warnings)),
    }
    return "\n".join(f"{label}: {text}" for label, text in lines.items() if text)
