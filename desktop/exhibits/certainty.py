"""How sure a comparison is: what each total rests on, and what would change the lowest."""

from collections.abc import Iterator

from desktop.exhibits.model import (
    Cell,
    Part,
    Table,
    count,
    money,
    percentage,
)
from desktop.text import phrases
from desktop.text.wording import dollars, price, wording
from rates_db.analysis import sensitivity
from rates_db.analysis.subject import Subject
from rates_db.model.tariff import BASES


def certainty_parts(subject: Subject) -> Iterator[Part]:
    say, comparison = wording(), subject.comparison
    best, featured = comparison.claims.best, comparison.rate(comparison.claims.featured)
    swings = sensitivity.swings(subject)
    if found := sensitivity.margin(subject):
        turning = [s for s in swings if {o.best and o.best.code for o in (s.low, s.high)} != {best}]
        if names := "; ".join(say(swing.what) for swing in turning):
            yield f"The lowest rate changes within the range of: {names}."
        else:
            yield f"{found.best.title} stays the lowest across each assumed figure's range."
        each = f" ({price(round(found.per_therm, 4))} a therm)" if found.per_therm else ""
        yield (
            f"Charges not included would have to add {dollars(found.amount)}{each} more to "
            f"{found.best.title} than to {found.next_best.title} to change the order."
            if found.best.omissions or found.next_best.omissions
            else f"No charge is left out of {found.best.title} or {found.next_best.title}."
        )
        yield " ".join(
            phrases.fixed_note(say, r, comparison) for r in (found.best, found.next_best)
        ).strip()
    else:
        yield "Fewer than two rates are eligible and suited, so no figure changes which is lowest."
    rests: list[list[Cell]] = [
        [
            rate.title,
            *map(percentage, sensitivity.basis_shares(rate).values()),
            count(len(rate.omissions)),
        ]
        for rate in comparison.own_rates
        if rate.total is not None
    ]
    headings = ["Rate", *(say.get(f"basis.{basis}") for basis in BASES), "Charges not included"]
    yield Table(headings, rests, "What each total rests on")
    rows: list[list[Cell]] = [
        [
            say(swing.what),
            say(swing.range),
            *(money(end.featured_total) for end in (swing.low, swing.high)),
            " / ".join(end.best.title if end.best else "none" for end in (swing.low, swing.high)),
        ]
        for swing in swings
    ]
    ends = [f"{featured.title}, low end", f"{featured.title}, high end"]
    if rows:
        yield Table(["Assumed", "Range", *ends, "Lowest, low / high"], rows, "One figure at a time")
