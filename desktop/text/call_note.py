"""The note of a call, for the billing system."""

from desktop.text import phrases
from desktop.text.wording import to_the_cent, wording
from rates_db.pricing.advice.lead import is_too_rough
from rates_db.pricing.result import Comparison


def call_note(comparison: Comparison, number: str | None = None, replaces: str = "") -> str:
    say, customer = wording(), comparison.case.customer
    who = ", ".join(filter(None, (customer.name, customer.account, customer.address)))
    rates = (
        f"{phrases.heading(say, rate)} {phrases.total_cell(say, rate, to_the_cent)} "
        f"({phrases.standing(say, rate, comparison).lower()})"
        for rate in phrases.on_board(comparison)
    )
    assumed = phrases.assumptions_of(phrases.in_play(comparison))
    lines = {
        "Gas rate estimate": f"quote {number}" if number else "no quote issued",
        "Replaces quote": replaces,
        "Customer": " ".join(who.split()),
        "Usage": f"{phrases.covered(say, comparison)}; prices of {say.day(comparison.priced_on)}",
        "Totals": "" if is_too_rough(comparison) else "; ".join(rates),
        "Outcome": phrases.outcome(say, comparison),
        "Conditions": " ".join(phrases.read_out(say, comparison)),
        "To confirm": phrases.question(say, comparison),
        "Assumed": "; ".join(dict.fromkeys(say(note.text, "brief") for note in assumed)),
        say.get("unconfirmed.label"): phrases.not_confirmed(say, phrases.in_play(comparison)),
        "Warnings": " ".join(map(say, comparison.warnings)),
    }
    return "\n".join(f"{label}: {text}" for label, text in lines.items() if text)
