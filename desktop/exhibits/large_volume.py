"""What large customers risk: storage, Critical Days, the minimum bill and curtailment."""

from collections.abc import Iterator

from desktop.exhibits.comparison import period_name
from desktop.exhibits.model import (
    Band,
    Bullets,
    Cell,
    Chart,
    Part,
    Series,
    Table,
    count,
    money,
    right,
)
from desktop.text import phrases
from desktop.text.wording import dollars, number, price, to_the_cent, wording
from rates_db.analysis.curtailment import curtailment
from rates_db.analysis.subject import Subject
from rates_db.analysis.transport import critical_day, minimum_months
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.pricing.mechanisms.storage_ledger import TRADE_KINDS

_KIND_NAMES = (
    "Sold",
    "Bought",
    "Month end, sold",
    "Month end, bought",
    "Authorized",
    "Unauthorized",
)


def ledger_parts(subject: Subject) -> Iterator[Part]:
    say = wording()
    rate = subject.rate_with(lambda tariff: tariff.storage, "a storage service")
    if not subject.premise.has_deliveries or rate.ledger is None:
        raise InputError(
            "The ledger needs daily data. Import a file with date, therms and delivered columns "
            "(and price and critical, if known), or see what one Critical Day would cost."
        )
    days = rate.ledger.days
    yield (
        f"{rate.title} storage of {number(rate.ledger.capacity)} therms opens at "
        f"{number(rate.ledger.opening)} and closes at {number(days[-1].balance)}. Sold and bought "
        "are what the utility sold to the customer and bought back; the band binds at month end."
    )
    band = Band("Month-end band", [(at, day.least, day.most) for at, day in enumerate(days)])
    labels = [say.month(day.reading.day) if day.reading.day.day == 15 else "" for day in days]
    series = [Series("Balance", [(at, day.balance) for at, day in enumerate(days)])]
    if critical := [(at, day.balance) for at, day in enumerate(days) if day.reading.critical]:
        series.append(Series("Critical Day", critical, "dots"))
    yield Chart("Therms in storage", series, labels, in_dollars=False, bands=[band])
    kinds = [
        (k, name)
        for k, name in zip(TRADE_KINDS, _KIND_NAMES, strict=True)
        if any(d.traded(k) for d in days)
    ]
    rows: list[list[Cell]] = [
        [
            us_date(day.reading.day),
            "Yes" if day.reading.critical else "",
            count(day.balance),
            money(day.dollars or None),
            *map(count, (day.reading.therms, day.reading.delivered, day.received)),
            *(count(moved or None) for moved in (day.injected, day.withdrawn)),
            *(count(day.traded(kind) or None) for kind, _ in kinds),
        ]
        for day in days
    ]
    headings = ["Date", "Critical", "Balance", "Dollars", "Used", "Delivered", "Received"]
    yield Table(
        [*headings, "Injected", "Withdrawn", *(name for _, name in kinds)], rows, "Each day"
    )
    yield (
        "A bill rounds each kind of charge once a month, so the days' dollars can differ by cents."
    )
    yield Bullets("Assumed", [say(assumption.text) for assumption in rate.assumptions])


def critical_day_parts(subject: Subject) -> Iterator[Part]:
    rate, used, short, rows = critical_day(subject)
    asked, current = subject.asked, next(row for row in rows if row.is_current)
    yield (
        f"On a Critical Day that uses {number(used)} therms, with the supplier "
        f"{number(asked.short_percent)}% short ({number(short)} therms), {rate.title} would charge "
        f"{to_the_cent(current.cost)} before tax at this storage capacity."
    )
    table: list[list[Cell]] = [
        [
            right(("This caller: " if row.is_current else "") + number(row.capacity)),
            *map(count, (row.withdrawn, row.authorized, row.unauthorized)),
            money(row.cost),
            money(row.yearly_storage_charge),
        ]
        for row in rows
    ]
    headings = [
        "Storage capacity",
        "From storage",
        "Authorized",
        "Unauthorized",
        "The day's charge",
    ]
    yield Table([*headings, "Storage charge a year"], table)
    balance = subject.premise.case.terms.storage_balance
    notes = [
        "Storage holds enough for the day."
        if balance is None
        else f"Storage holds {number(balance)} therms.",
        "The market price is the usual one. On a real Critical Day it can be many times that."
        if asked.day_price is None
        else f"The market price is {price(asked.day_price)} a therm, as entered.",
    ]
    if asked.day_therms is None:
        notes.append("The day uses as much as the highest peak day.")
    yield Bullets("Assumed", notes)


def minimum_parts(subject: Subject) -> Iterator[Part]:
    say = wording()
    rate, months = minimum_months(subject)
    if rate.minimum is None:
        raise InputError(f"{rate.title} has no minimum bill in force on this date.")
    stops = [month.stops_at for month in months if month.stops_at is not None]
    yield (
        f"{rate.title}'s minimum of {dollars(rate.minimum.amount)} applies in "
        f"{rate.minimum.months} of {len(months)} bills."
    )
    if stops:
        ends = " to ".join(dict.fromkeys((number(min(stops)), number(max(stops)))))
        yield f"It stops at {ends} therms a bill, with the peak day growing in step with use."
    rows: list[list[Cell]] = [
        [
            period_name(say, m.bill),
            count(m.bill.therms),
            count(m.peak_day),
            money(m.top_up),
            count(m.stops_at),
        ]
        for m in months
    ]
    yield Table(
        ["Bill", "Therms", "Peak day", "Added to reach the minimum", "Stops at, therms"], rows
    )
    yield " ".join(say(note.text) for note in rate.assumptions if note.kind == "peak_day")


def curtailment_parts(subject: Subject) -> Iterator[Part]:
    say, found = wording(), curtailment(subject)
    rate, firm = found.rate, found.firm
    _, _, extra, _ = found.cost(found.days)
    yield (
        f"{found.days} curtailed days of {number(found.day_therms)} therms, on the backup fuel, "
        f"would cost {to_the_cent(abs(extra))} {'less' if extra < 0 else 'more'} than "
        f"{rate.title}'s gas."
    )
    if firm is None or found.gap is None:
        yield (
            f"{rate.title} costs no less than a firm rate that this caller is eligible for, so "
            "there is nothing to wipe out."
        )
    elif found.days_to_wipe_out is None:
        yield (
            "The backup fuel costs no more than gas, so no number of days uses up the "
            f"{dollars(found.gap)} between {rate.title} and {firm.title}."
        )
    else:
        yield (
            f"{rate.title} costs {dollars(found.gap)} less than {firm.title} "
            f"{say(subject.comparison.span)}. {found.days_to_wipe_out} such days would wipe "
            "that out."
        )
    counts = sorted({1, 5, 10, 20, found.days, found.days_to_wipe_out or 1})
    rows: list[list[Cell]] = [[count(days), *map(money, found.cost(days))] for days in counts]
    yield Table(
        ["Days", "Backup fuel", "Gas not bought", "Extra cost", "Left of the difference"], rows
    )
    notes = [say(finding.reason) for finding in rate.findings]
    if subject.asked.day_therms is None:
        notes.append("A curtailed day is assumed to use as much as a mean day of the busiest bill.")
    notes.append("The cost of owning and maintaining the backup equipment is not included.")
    notes += [
        phrases.condition(say, clause) for clause in rate.conditions if clause.kind == "caution"
    ]
    yield Bullets("Keep in mind", notes)
