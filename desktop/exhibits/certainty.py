"""How sure a comparison is: what each total rests on, and what would change the lowest."""

from collections.abc import Iterator

from desktop.exhibits.model import (
    Cell,
    Part,
    Table,
    count,
    headings,
    money,
    percentage,
)
from desktop.text import phrases
from desktop.text.wording import Wording
from rates_db.analysis import sensitivity
from rates_db.analysis.subject import Subject
from rates_db.model.tariff import BASES


def certainty_parts(say: Wording, subject: Subject) -> Iterator[Part]:
    comparison = subject.comparison
    best, featured = comparison.claims.best, comparison.rate(comparison.claims.featured)
    swings = sensitivity.swings(subject)
    if found := sensitivity.margin(subject):
        turning = [s for s in swings if {o.best and o.best.code for o in (s.low, s.high)} != {best}]
        if names := "; ".join(say(swing.what) for swing in turning):
            yield say.get("certainty.turns", names=names)
        else:
            yield say.get("certainty.holds", rate=found.best.title)
        pair = {"best": found.best.title, "next": found.next_best.title}
        if found.best.omissions or found.next_best.omissions:
            each = found.per_therm and say.get("certainty.each", price=round(found.per_therm, 4))
            yield say.get("certainty.margin", amount=found.amount, each=each or "", **pair)
        else:
            yield say.get("certainty.whole", **pair)
        yield " ".join(
            phrases.fixed_note(say, r, comparison) for r in (found.best, found.next_best)
        ).strip()
    else:
        yield say.get("certainty.no_contest")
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
    none = say.get("certainty.none")
    rows: list[list[Cell]] = [
        [
            say(swing.what),
            say(swing.range),
            *(money(end.featured_total) for end in (swing.low, swing.high)),
            " / ".join(
                say(end.best.title) if end.best else none for end in (swing.low, swing.high)
            ),
        ]
        for swing in swings
    ]
    ends = [say.get(f"certainty.{end}", rate=featured.title) for end in ("low_end", "high_end")]
    if rows:
        columns = [*headings(say, "assumed", "range"), *ends, say.get("column.lowest")]
        yield Table(columns, rows, say.get("certainty.one_at_a_time"))
