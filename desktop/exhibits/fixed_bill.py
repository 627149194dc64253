"""A fixed bill, looked at closely."""

from collections.abc import Iterator
from decimal import Decimal

from desktop.exhibits.comparison import period_name
from desktop.exhibits.model import Cell, Chart, Part, Series, Table, count, money, percentage, right
from desktop.text import phrases
from desktop.text.wording import dollars, number, percent, to_the_cent, wording
from rates_db.analysis.fixed_term import FixedTerm
from rates_db.analysis.subject import Subject
from rates_db.base.money import whole
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.model.weather import LEAST_HEATING_SHARE, LEAST_R_SQUARED, WeatherFit
from rates_db.pricing.mechanisms.fixed_bill import ExitCost, FixedItem


def _opening(term: FixedTerm, subject: Subject) -> Iterator[str]:
    say = wording()
    yield phrases.fixed_note(say, term.rate, subject.comparison)
    if term.rate.findings:
        state = "Not eligible" if term.rate.eligibility == "ineligible" else "Unconfirmed"
        yield f"{state}: {' '.join(say(finding.reason) for finding in term.rate.findings)}"


def _whose(term: FixedTerm) -> str:
    return "as agreed" if term.pricer.agreed else "as estimated here"


def build_parts(subject: Subject) -> Iterator[Part]:
    say, term = wording(), FixedTerm(subject)
    result, premise = term.result, term.premise
    yield from _opening(term, subject)

    def amount(item: FixedItem) -> Cell:
        return money(item.amount) or right("Not included" if item.applies else "First year only")

    def regular(item: FixedItem) -> Cell:
        return money(term.regular_amount(item)) or right(
            "No fee" if item.is_fee else "Not included"
        )

    rows: list[list[Cell]] = [
        [f"{n}. {item.label}", amount(item), regular(item)]
        for n, item in enumerate(result.items, start=1)
    ]
    rows.append(["Tax and rounding", *map(money, term.tax_and_rounding())])
    rows.append(["Total", money(result.total), money(result.pay_as_you_go)])
    headings = [
        "Item",
        f"Fixed, on {number(result.normal_therms)} normal therms",
        f"Pay as you go, on {number(premise.therms)} therms",
    ]
    yield Table(headings, rows, f"The items, on {result.base.title}", has_total=True)
    yield "Paying as you go, the gas is at the regular price, and not at the fixed one."
    if (fit := premise.fit) is None:
        return
    yield from _fit(term, fit)
    months: list[list[Cell]] = [
        [
            period_name(say, bill),
            count(whole(cold.actual)),
            count(whole(cold.normal)),
            count(bill.therms),
            count(normal),
        ]
        for bill, cold, normal in zip(
            premise.metered, fit.degree_days, premise.normal_therms, strict=True
        )
    ]
    months.append(["Total", "", "", count(premise.metered_therms), count(result.normal_therms)])
    headings = ["Bill", "Degree days", "Normal degree days", "Actual therms", "Normal therms"]
    yield Table(headings, months, "Normal against actual", has_total=True)


def _fit(term: FixedTerm, fit: WeatherFit) -> Iterator[Part]:
    points = fit.daily_points(term.premise.metered)
    coldest = max(cold for cold, _ in points)
    line = [(cold, fit.therms_a_day(cold)) for cold in (Decimal(0), coldest)]
    series = [Series("Bills", points, "dots"), Series("Fit", line)]
    yield Chart("Therms a day", series, x_title="Degree days a day", in_dollars=False)
    verdict = "follows" if fit.follows_weather else "does not follow"
    yield (
        f"This use {verdict} the weather: {number(fit.slope)} therms a degree day, R² "
        f"{fit.r_squared:.2f} (it needs {LEAST_R_SQUARED}), and {fit.heating_share:.0%} of the "
        f"year is heating (it needs {LEAST_HEATING_SHARE:.0%}). The utility's own model is not "
        "public; this one is assumed. Degree days are from NOAA."
    )
    if term.premise.case.terms.normal_therms:
        yield "The normal therms were entered, so the fit is not used."


def replay_parts(subject: Subject) -> Iterator[Part]:
    term = FixedTerm(subject)
    years = term.replay()
    ahead = sum(year.premium < 0 for year in years)
    yield (
        f"In the weather of {years[0].year} to {years[-1].year}, at today's prices, the fixed bill "
        f"of {dollars(term.result.total)} would have come out ahead in {ahead} of {len(years)} "
        "years. It buys a level bill and is not a savings program: past weather promises nothing, "
        "and changes in the price of gas are not replayed."
    )
    series = [
        Series(
            "Pay as you go", [(at, year.pay_as_you_go) for at, year in enumerate(years)], "bars", 1
        ),
        Series(
            "Fixed bill", [(0, term.result.total), (len(years) - 1, term.result.total)], "line", 0
        ),
    ]
    yield Chart("Cost a year", series, [str(year.year) for year in years])
    rows: list[list[Cell]] = [
        [
            str(y.year),
            count(y.degree_days),
            count(y.therms),
            money(y.pay_as_you_go),
            money(term.result.total),
            money(y.premium),
        ]
        for y in years
    ]
    headings = [
        "Weather of",
        "Degree days",
        "Therms",
        "Pay as you go",
        "Fixed bill",
        "Fixed costs more by",
    ]
    yield Table(headings, rows)
    yield from _opening(term, subject)


def _exit_row(label: str, cost: ExitCost) -> list[Cell]:
    result = "Refund" if cost.total < 0 else "Due, capped" if cost.total == cost.cap else "Due"
    amounts = (cost.exit_fee, cost.settlement, cost.adjustment, cost.cap, cost.total)
    return [label, *map(money, amounts), result]


def _refund_or_due(cost: ExitCost) -> str:
    return f"{'a refund' if cost.total < 0 else 'an amount due'} of {to_the_cent(abs(cost.total))}"


def leave_parts(subject: Subject) -> Iterator[Part]:
    say, term = wording(), FixedTerm(subject)
    headings = ["Exit fee", "Settlement", "Adjustment", "Cap", "Total", "Result"]
    yield (
        f"The term runs {say.month(term.months[0])} to {say.month(term.months[-1])}. Amounts are "
        f"before tax, on {to_the_cent(term.monthly)} a month {_whose(term)}."
    )
    if (served := term.so_far) and len(served.actual_therms) < BILLS_A_YEAR:
        cost = term.exit_cost(served)
        how = "Leaving" if served.by == "customer" else "If the company ends the program"
        yield (
            f"{how} after month {cost.months}, on the therms used so far, there is "
            f"{_refund_or_due(cost)}."
        )
        row = _exit_row(say.month(term.months[cost.months - 1]), cost)
        yield Table(["After", *headings], [row], "On actual usage so far")
    elif served:
        yield "All twelve months are served, so leaving costs nothing."
    costs, this_month = term.exit_table(), subject.comparison.priced_on.replace(day=1)
    if not served and this_month in term.months[:-1]:
        cost = costs[term.months.index(this_month)]
        yield (
            f"Leaving at the end of this month, on expected usage, there would be "
            f"{_refund_or_due(cost)}. Enter the therms used so far for a closer figure."
        )
    if term.pricer.agreed:
        yield "The adjustment is at today's prices, since those of the agreement are not known."
    rows = [_exit_row(say.month(term.months[c.months - 1]), c) for c in costs]
    yield Table(["After", *headings], rows, "On expected usage")
    yield " ".join(say(clause.text) for clause in term.rate.conditions if clause.kind == "exit")
    yield from _opening(term, subject)


def watch_parts(subject: Subject) -> Iterator[Part]:
    say, term = wording(), FixedTerm(subject)
    watched = term.watch(term.so_far.actual_therms if term.so_far else ())
    limit = percent(term.rules.removal_over)
    if not watched:
        yield (
            f"Enter the therms used in each month of the term to hold them against the {limit} "
            "limit."
        )
    elif breach := next((month for month in watched if month.breach), None):
        yield (
            f"With the weather taken out, use so far went more than {limit} over the profile in "
            f"{say.month(breach.month)}. The company may remove the customer, after notice and a "
            "chance to remedy it; it does not have to."
        )
    else:
        yield (
            f"With the weather taken out, use so far has never been more than {limit} over the "
            "profile."
        )
    if watched:
        rows: list[list[Cell]] = [
            [
                say.month(m.month),
                count(m.metered),
                count(m.adjusted),
                count(m.profile),
                percentage(m.over, 2),
                "Over the limit" if m.breach else "Within",
            ]
            for m in watched
        ]
        yield Table(
            [
                "Month",
                "Therms",
                "Weather taken out",
                "Profile",
                "Cumulative, over profile",
                "Standing",
            ],
            rows,
        )
        if term.fit is None:
            yield "This use does not follow the weather, so none is taken out."
        elif unknown := sum(not month.weather_known for month in watched):
            yield f"There is no weather data for {unknown} of these months, which count as normal."
    renewal = term.renewal(watched)
    yield (
        f"Renewed for another year at today's prices, on {number(renewal.normal_therms)} normal "
        f"therms, the amount would be {to_the_cent(renewal.monthly)} a month before tax, against "
        f"{to_the_cent(term.monthly)} {_whose(term)}. Items for the first year only drop out."
    )
    yield from _opening(term, subject)
