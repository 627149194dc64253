"""What to read out on a call, and the note of it for the billing system."""

from desktop.text import phrases
from desktop.text.wording import to_the_cent, wording
from rates_db.pricing.result import Comparison


def to_read_out(comparison: Comparison) -> list[str]:
    """The conditions of the rate being put forward that the outcome has not already said."""
    say, rate = wording(), comparison.put_forward
    if rate is None or rate.code == comparison.case.customer.current_rate:
        return []
    exits = [say(clause.text) for clause in rate.conditions if clause.kind == "exit"]
    return exits + phrases.one_time(say, rate)


def call_note(comparison: Comparison, number: str | None = None) -> str:
    say, customer = wording(), comparison.case.customer
    who = ", ".join(filter(None, (customer.name, customer.account, customer.address)))
    rates = (
        f"{rate.title} {phrases.total_cell(say, rate, to_the_cent)} "
        f"({phrases.standing(say, rate, comparison).lower()})"
        for rate in comparison.own_rates
    )
    assumed = phrases.assumptions_of(phrases.in_play(comparison))
    lines = {
        "Gas rate estimate": f"quote {number}" if number else "no quote issued",
        "Customer": " ".join(who.split()),
        "Usage": f"{phrases.covered(say, comparison)}; prices of {say.day(comparison.priced_on)}",
        "Totals": "; ".join(rates),
        "Outcome": phrases.outcome(say, comparison),
        "Conditions": " ".join(to_read_out(comparison)),
        "To confirm": phrases.question(say, comparison),
        "Assumed": "; ".join(dict.fromkeys(say(note.text, "brief") for note in assumed)),
        say.get("unconfirmed.label"): phrases.not_confirmed(say, phrases.in_play(comparison)),
        "Warnings": " ".join(map(say, comparison.warnings)),
    }
    return "\n".join(f"{label}: {text}" for label, text in lines.items() if text)
