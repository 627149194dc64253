"""A fixed bill, looked at closely."""

from collections.abc import Iterator
from decimal import Decimal

from desktop.exhibits.comparison import period_name
from desktop.exhibits.model import (
    Cell,
    Chart,
    ExhibitPart,
    Hint,
    Series,
    Table,
    count,
    headings,
    money,
    percentage,
    right,
    used,
)
from desktop.text import phrases
from desktop.text.wording import Wording, percent
from rates_db.analysis.fixed_term import FixedTerm
from rates_db.analysis.subject import Subject
from rates_db.base.messages import Message, message
from rates_db.base.money import whole
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.model.weather import LEAST_HEATING_SHARE, LEAST_R_SQUARED, WeatherFit
from rates_db.pricing.mechanisms.fixed_bill import ExitCost, FixedItem


def _description(say: Wording, term: FixedTerm) -> Iterator[str]:
    """How the fixed bill is described, and why it may not be open."""
    if term.pricer.agreed:  # Our own figure for it would only contradict the agreed one.
        return
    yield phrases.fixed_note(say, term.rate)
    if term.rate.findings:
        reasons = say.sentences(finding.reason for finding in term.rate.findings)
        yield f"{say.get(f'standing.{term.rate.eligibility}')}: {reasons}"


def _whose(term: FixedTerm) -> Message:
    return message("fixed.as_agreed" if term.pricer.agreed else "fixed.as_estimated")


def build_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    term = FixedTerm(subject)
    result, premise = term.result, term.premise
    yield from _description(say, term)

    def amount(item: FixedItem) -> Cell:
        key = "cell.not_included" if item.applies else "fixed.first_year"
        return money(item.amount) or right(say.get(key))

    def regular(item: FixedItem) -> Cell:
        key = "fixed.no_fee" if item.is_fee else "cell.not_included"
        return money(term.regular_amount(item)) or right(say.get(key))

    rows: list[list[Cell]] = [
        [f"{n}. {say(item.label)}", amount(item), regular(item)]
        for n, item in enumerate(result.items, start=1)
    ]
    rows.append([say.get("fixed.tax"), *map(money, term.tax_and_rounding())])
    rows.append([say.get("heading.total"), money(result.total), money(result.pay_as_you_go)])
    columns = [
        say.get("column.item"),
        say.get("fixed.on_normal", therms=result.normal_therms),
        say.get("fixed.on_actual", therms=premise.therms),
    ]
    yield Table(columns, rows, say.get("fixed.items", rate=result.base.title), has_total=True)
    yield say.get("fixed.regular_gas")
    fit = premise.fit
    if fit is None:
        return
    yield from _fit(say, term, fit)
    months: list[list[Cell]] = [
        [
            period_name(say, bill),
            count(whole(cold.actual)),
            count(whole(cold.normal)),
            used(say, bill.therms),
            used(say, normal),
        ]
        for bill, cold, normal in zip(
            premise.metered, fit.degree_days, premise.normal_therms, strict=True
        )
    ]
    totals = (used(say, premise.metered_therms), used(say, result.normal_therms))
    months.append([say.get("heading.total"), "", "", *totals])
    columns = headings(say, "bill", "degree_days", "normal_degree_days", "actual", "normal")
    yield Table(columns, months, say.get("fixed.normal_title"), has_total=True)


def _fit(say: Wording, term: FixedTerm, fit: WeatherFit) -> Iterator[ExhibitPart]:
    daily = fit.daily_points(term.premise.metered)
    points = [(cold, say.unit.quantity(therms)) for cold, therms in daily]
    coldest = max(cold for cold, _ in points)
    line = [(cold, say.unit.quantity(fit.therms_a_day(cold))) for cold in (Decimal(0), coldest)]
    series = [Series(say.get("fit.bills"), points, "dots"), Series(say.get("fit.line"), line)]
    yield Chart(
        say.get("fit.chart"),
        series,
        x_title=say.get("fit.axis"),
        in_dollars=False,
        description=say.get("fit.description"),
    )
    yield say.get(
        "fit.found",
        verdict=message("fit.follows" if fit.follows_weather else "fit.does_not"),
        slope=fit.slope,
        r_squared=f"{fit.r_squared:.2f}",
        least_r_squared=str(LEAST_R_SQUARED),
        heating=round(fit.heating_share, 2),
        least_heating=LEAST_HEATING_SHARE,
    )
    if term.premise.case.terms.normal_therms:
        yield say.get("fit.unused")


def replay_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    term = FixedTerm(subject)
    years, fixed = term.replay(), term.result.total
    span = {"first": str(years[0].year), "last": str(years[-1].year)}
    ahead = sum(year.premium < 0 for year in years)
    yield say.get("winters.found", total=fixed, ahead=ahead, years=len(years), **span)
    names = headings(say, "pay_as_you_go", "fixed_bill")
    comparison = subject.comparison
    regular = comparison.columns.get(term.result.base.code)
    regular_shade = comparison.shade_of(regular) if regular else comparison.shade_of_now
    series = [
        Series(
            names[0],
            [(at, year.pay_as_you_go) for at, year in enumerate(years)],
            "bars",
            regular_shade,
        ),
        Series(
            names[1], [(0, fixed), (len(years) - 1, fixed)], "line", comparison.shade_of(term.rate)
        ),
    ]
    labels, description = [str(year.year) for year in years], say.get("winters.description")
    yield Chart(say.get("break_even.chart"), series, labels, description=description)
    rows: list[list[Cell]] = [
        [
            str(y.year),
            count(y.degree_days),
            used(say, y.therms),
            *map(money, (y.pay_as_you_go, fixed, y.premium)),
        ]
        for y in years
    ]
    columns = headings(say, "weather_of", "degree_days", "therms")
    yield Table([*columns, *names, say.get("column.premium")], rows)
    yield from _description(say, term)


def _exit_row(say: Wording, term: FixedTerm, cost: ExitCost) -> list[Cell]:
    if cost.total < 0:
        result = "refund"
    elif cost.total == cost.cap:
        result = "capped"
    else:
        result = "due"
    amounts = (cost.exit_fee, cost.settlement, cost.adjustment, cost.cap, cost.total)
    month = say.month(term.months[cost.months - 1])
    return [month, *map(money, amounts), say.get(f"leave.result.{result}")]


def _refund_or_due(cost: ExitCost) -> Message:
    return message("leave.refund" if cost.total < 0 else "leave.due", amount=abs(cost.total))


def leave_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    term = FixedTerm(subject)
    columns = headings(
        say, "after", "exit_fee", "settlement", "adjustment", "cap", "total", "result"
    )
    months = {"first": term.months[0], "last": term.months[-1]}
    yield say.get("leave.term", monthly=term.monthly, whose=_whose(term), **months)
    served = term.so_far
    if served and len(served.actual_therms) < BILLS_A_YEAR:
        cost = term.exit_cost(served)
        yield say.get(f"leave.by_{served.by}", month=cost.months, amount=_refund_or_due(cost))
        yield Table(columns, [_exit_row(say, term, cost)], say.get("leave.actual"))
    elif served:
        yield say.get("leave.served")
    costs, this_month = term.exit_table(), subject.comparison.priced_on.replace(day=1)
    if not served and this_month in term.months[:-1]:
        yield say.get("leave.now", amount=_refund_or_due(term.exit_after(this_month)))
        yield Hint(f"Enter the {say.unit_word('many')} used so far for a closer figure.")
    if term.pricer.agreed:
        yield say.get("leave.implied_prices")
    yield Table(columns, [_exit_row(say, term, cost) for cost in costs], say.get("leave.expected"))
    yield say.sentences(clause.text for clause in term.rate.conditions if clause.kind == "exit")
    yield from _description(say, term)


def watch_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    term = FixedTerm(subject)
    watched = term.watch(term.so_far.actual_therms if term.so_far else ())
    limit = term.rules.removal_over
    breach = next((month for month in watched if month.breach), None)
    if not watched:
        yield Hint(
            f"Enter the {say.unit_word('many')} used in each month of the term to hold them "
            f"against the {percent(limit)} limit."
        )
    elif breach:
        yield say.get("watch.breach", limit=limit, month=breach.month)
    else:
        yield say.get("watch.kept", limit=limit)
    if watched:
        rows: list[list[Cell]] = [
            [
                say.month(m.month),
                *(used(say, each) for each in (m.metered, m.adjusted, m.profile)),
                percentage(m.over, 2),
                say.get("watch.over" if m.breach else "watch.within"),
            ]
            for m in watched
        ]
        yield Table(
            headings(say, "month", "therms", "adjusted", "profile", "over", "standing"), rows
        )
        unknown = sum(not month.weather_known for month in watched)
        if term.fit is None:
            yield say.get("watch.no_weather")
        elif unknown:
            yield say.get("watch.weather_missing", count=unknown)
    renewal = term.renewal(watched)
    amounts = {"renewed": renewal.monthly, "monthly": term.monthly}
    yield say.get("watch.renewal", therms=renewal.normal_therms, whose=_whose(term), **amounts)
    yield from _description(say, term)
