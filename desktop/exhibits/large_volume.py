"""What large customers risk: storage, Critical Days, the minimum bill and curtailment."""

from collections.abc import Iterator

from desktop.exhibits.comparison import period_name
from desktop.exhibits.model import (
    Band,
    Bullets,
    Cell,
    Chart,
    ExhibitPart,
    Series,
    Table,
    count,
    headings,
    money,
    right,
    used,
)
from desktop.text import phrases
from desktop.text.wording import Wording, number
from rates_db.analysis.curtailment import curtailment
from rates_db.analysis.subject import Subject
from rates_db.analysis.transport import critical_day, minimum_months
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.pricing.mechanisms.storage_ledger import TRADE_KINDS


def ledger_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    rate = subject.rate_with(lambda tariff: tariff.storage, "a storage service")
    if not subject.premise.has_deliveries or rate.ledger is None:
        raise InputError(
            "The ledger needs daily data. Import a file with date, therms and delivered columns "
            "(and price and critical, if known), or see what one Critical Day would cost."
        )
    days = rate.ledger.days
    balances = {"opening": rate.ledger.opening, "closing": days[-1].balance}
    yield say.get("ledger.found", rate=rate.title, capacity=rate.ledger.capacity, **balances)
    in_unit = say.unit.quantity
    edges = [(at, in_unit(day.least), in_unit(day.most)) for at, day in enumerate(days)]
    band = Band(say.get("ledger.band"), edges)
    labels = [say.month(day.reading.day) if day.reading.day.day == 15 else "" for day in days]
    held = [(at, in_unit(day.balance)) for at, day in enumerate(days)]
    series = [Series(say.get("column.balance"), held)]
    critical = [held[at] for at, day in enumerate(days) if day.reading.critical]
    if critical:
        series.append(Series(say.get("ledger.critical"), critical, "dots"))
    title, description = say.get("ledger.chart"), say.get("ledger.description")
    yield Chart(title, series, labels, in_dollars=False, bands=[band], description=description)
    kinds = [kind for kind in TRADE_KINDS if any(day.traded(kind) for day in days)]
    rows: list[list[Cell]] = [
        [
            us_date(day.reading.day),
            say.get("ledger.yes") if day.reading.critical else "",
            used(say, day.balance),
            money(day.dollars or None),
            *(
                used(say, each)
                for each in (day.reading.therms, day.reading.delivered, day.received)
            ),
            *(used(say, moved or None) for moved in (day.injected, day.withdrawn)),
            *(used(say, day.traded(kind) or None) for kind in kinds),
        ]
        for day in days
    ]
    names = ("date", "critical", "balance", "dollars", "used", "delivered", "received")
    yield Table(
        headings(say, *names, "injected", "withdrawn", *kinds), rows, say.get("ledger.days")
    )
    yield say.get("ledger.rounding")
    yield Bullets(say.get("heading.assumed"), phrases.assumed(say, rate.assumptions))


def critical_day_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    rate, that_day, short, rows = critical_day(subject)
    asked, current = subject.asked, next(row for row in rows if row.is_current)
    values = {
        "used": that_day,
        "percent": asked.short_percent,
        "short": short,
        "cost": current.cost,
    }
    yield say.get("critical.found", rate=rate.title, **values)
    table: list[list[Cell]] = []
    for row in rows:
        capacity = number(say.unit.rounded(row.capacity))
        if row.is_current:
            capacity = say.get("critical.yours", therms=row.capacity)
        gas = (used(say, each) for each in (row.withdrawn, row.authorized, row.unauthorized))
        table.append([right(capacity), *gas, money(row.cost), money(row.yearly_storage_charge)])
    names = ("capacity", "from_storage", "authorized", "unauthorized", "days_charge")
    yield Table(headings(say, *names, "storage_charge"), table)
    balance, price = subject.premise.case.terms.storage_balance, asked.day_price
    notes = [
        say.get("critical.enough" if balance is None else "critical.holds", therms=balance),
        say.get("critical.usual_price" if price is None else "critical.price", price=price),
    ]
    if asked.day_therms is None:
        notes.append(say.get("critical.peak"))
    yield Bullets(say.get("heading.assumed"), notes)


def minimum_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    rate, months = minimum_months(subject)
    if rate.minimum is None:
        raise InputError(f"{rate.title} has no minimum bill in force on this date.")
    values = {"minimum": rate.minimum.amount, "months": rate.minimum.months, "bills": len(months)}
    yield say.get("least.found", rate=rate.title, **values)
    stops = [month.stops_at for month in months if month.stops_at is not None]
    if stops:
        low, high = min(stops), max(stops)
        yield say.get(
            "least.stops_at" if low == high else "least.stops_between", low=low, high=high
        )
    rows: list[list[Cell]] = [
        [
            period_name(say, m.bill),
            used(say, m.bill.therms),
            used(say, m.peak_day),
            money(m.top_up),
            used(say, m.stops_at),
        ]
        for m in months
    ]
    yield Table(headings(say, "bill", "therms", "peak_day", "top_up", "stops_at"), rows)
    yield say.sentences(note.text for note in rate.assumptions if note.kind == "peak_day")


def curtailment_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    found = curtailment(subject)
    rate, firm = found.rate, found.firm
    _, _, extra, _ = found.cost(found.days)
    key = "curtailed.less" if extra < 0 else "curtailed.more"
    yield say.get(
        key, count=found.days, therms=found.day_therms, amount=abs(extra), rate=rate.title
    )
    if firm is None or found.gap is None:
        yield say.get("curtailed.no_gap", rate=rate.title)
    else:
        key = "curtailed.never" if found.days_to_wipe_out is None else "curtailed.wipes_out"
        values = {
            "gap": found.gap,
            "span": subject.comparison.span,
            "count": found.days_to_wipe_out,
        }
        yield say.get(key, rate=rate.title, firm=firm.title, **values)
    counts = sorted({1, 5, 10, 20, found.days, found.days_to_wipe_out or 1})
    rows: list[list[Cell]] = [[count(days), *map(money, found.cost(days))] for days in counts]
    yield Table(headings(say, "days", "backup_fuel", "gas_not_bought", "extra", "left"), rows)
    notes = [say(finding.reason) for finding in rate.findings]
    if subject.asked.day_therms is None:
        notes.append(say.get("curtailed.busy_day"))
    notes.append(say.get("curtailed.equipment"))
    notes += [
        phrases.condition(say, clause) for clause in rate.conditions if clause.kind == "caution"
    ]
    yield Bullets(say.get("page.keep_in_mind"), notes)
