"""How sure a comparison is: what each total rests on, and how far each unknown moves it."""

from collections.abc import Iterator

from desktop.exhibits.model import (
    Cell,
    ExhibitPart,
    Table,
    count,
    headings,
    money,
    percentage,
)
from desktop.text import phrases
from desktop.text.wording import Wording
from rates_db.advice.unknowns import Unknown
from rates_db.analysis import sensitivity
from rates_db.analysis.subject import Subject
from rates_db.model.tariff import BASES


def certainty_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    comparison = subject.comparison
    yield phrases.script(say, comparison.advice)
    rests: list[list[Cell]] = [
        [
            say(rate.title),
            *map(percentage, sensitivity.basis_shares(rate).values()),
            count(len(rate.omissions)),
        ]
        for rate in comparison.own_rates
        if rate.total is not None
    ]
    bases = (say.get(f"basis.{basis}") for basis in BASES)
    columns = [say.get("column.rate"), *bases, say.get("column.omitted")]
    yield Table(columns, rests, say.get("certainty.rests"))
    found = sensitivity.swings(subject)
    rows: list[list[Cell]] = [
        [
            say.format_field(each.unknown.label, "first"),
            _range(say, each.unknown),
            money(each.at_low),
            money(each.at_high),
        ]
        for each in found.each
    ]
    moved = found.rate.title if found.rate else say.get("column.difference")
    ends = [say.get(f"certainty.{end}", rate=moved) for end in ("low_end", "high_end")]
    if rows:
        title = say.get("certainty.one_at_a_time")
        yield Table([*headings(say, "assumed", "range"), *ends], rows, title)


def _range(say: Wording, unknown: Unknown) -> str:
    if unknown.unit == "times":
        return say.get("range.either_way", share=unknown.high - 1)
    if unknown.unit in ("ends", "cfh"):
        return say.get(f"range.{unknown.unit}")
    low, high = (say.get(f"unit.{unknown.unit}", value=end) for end in (unknown.low, unknown.high))
    return say.get("range.between", low=low, high=high)
