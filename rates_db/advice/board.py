"""The two boards: every rate by its sheet alone, and the customer's own Now and choices."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from msgspec.structs import replace

from rates_db.advice.answers import answer_to, has_monthly, premium_of, typical_base
from rates_db.advice.lead import worth_showing
from rates_db.advice.record import Board, Column, State
from rates_db.advice.situation import PAID, Situation, cheapest, cost_of
from rates_db.advice.verdict import Choice
from rates_db.base.messages import Message, Text, message
from rates_db.pricing.rates.result import ADVISED, AGREEMENT, BUDGET, COMPANY, RateResult

_STATES: dict[str, State] = {
    "saves": "open",
    "steadier": "open",
    "same": "open",
    "depends": "unsure",
    "costs_more": "dearer",
}
_BY_THE_MONTH = ("level_payments", "leave_or_renew")


def sheets_board(situation: Situation) -> Board:
    """Every rate side by side. With no utility known, the lowest of them is marked."""
    open_rates = [r for r in situation.rates if r.is_open and r.eligibility == "eligible"]
    lowest = cheapest(open_rates)
    is_contest = lowest is not None and len(open_rates) > 1 and not situation.knows_utility
    columns = []
    for rate in situation.rates:
        column = _column(rate, situation, situation.span)
        if is_contest and rate is lowest and column.state == "open" and not rate.fixed_bill:
            standing = _standing("lowest", rate, situation)
            remark = message("remark.lowest_area")
            column = replace(column, state="best", standing=standing, remark=remark)
        if situation.is_described:
            column = without_total(column) if rate.is_barred else _with_range(column, rate)
        columns.append(column)
    own = [r for r in situation.rates if r.utility.code == situation.case.customer.utility]
    featured = lowest or min(own or situation.rates, key=lambda r: (r.is_barred, cost_of(r)))
    return Board(
        span=situation.span,
        premises=[site.premise for site in situation.sites],
        columns=tuple(columns),
        featured=featured.code,
        marked=next((each.code for each in columns if each.state == "best"), None),
    )


def _column(rate: RateResult, situation: Situation, span: Message) -> Column:
    """A rate as its own results describe it, before any verdict."""
    state, standing = _state_of(rate)
    is_level = rate.tariff.fixed_bill is not None or rate.code == AGREEMENT
    monthly = None
    if rate.total is not None and situation.is_year:
        monthly = message("monthly.fixed" if is_level else "monthly.mean", amount=rate.mean_bill)
    elif rate.total is not None:
        monthly = message("monthly.span", span=span)
    return Column(
        code=rate.code,
        rate=rate,
        title=rate.title,
        subtitle=rate.utility.short_name,
        name=rate.heading,
        shade=situation.shade_of(rate),
        state=state,
        standing=_standing(standing, rate, situation),
        total=rate.total,
        amounts=[bill.total for bill in rate.bills],
        large=_dollars(rate.total),
        monthly=monthly,
        remark=_remark(rate),
        is_level=is_level,
    )


def _dollars(amount: Decimal | None) -> Message:
    return message("cell.no_total") if amount is None else message("large.total", amount=amount)


def _state_of(rate: RateResult) -> tuple[State, str]:
    """A rate's state, and the name of its words under `standing`."""
    if rate.eligibility == "ineligible":
        return "ineligible", "ineligible"
    if rate.not_suited:
        return "not_suited", "not_suited"
    if rate.eligibility == "unconfirmed":
        return "unsure", "unconfirmed"
    if rate.borderline:
        return "borderline", "borderline"
    return "open", "likely" if rate.tariff.fixed_bill else "eligible"


def _standing(name: str, rate: RateResult, situation: Situation) -> Message:
    is_current = rate is situation.now.rate or rate.code == situation.case.customer.current_rate
    return message(f"standing.{'current.' if is_current else ''}{name}")


def _remark(rate: RateResult) -> Message | None:
    """The one thing to know about a rate, in a few words."""
    if rate.eligibility != "ineligible" and rate.not_suited and rate.minimum:
        return message("remark.minimum", minimum=rate.minimum.amount)
    if rate.findings:
        return message("remark.brief", text=rate.findings[0].reason)
    if rate.borderline:
        return message("remark.borderline", over=rate.borderline)
    if rate.fixed_bill:
        return message("remark.regular", amount=rate.fixed_bill.normal_pay_as_you_go)
    return message("remark.supplier") if rate.uses_supplier else None


def own_board(situation: Situation, lead: Choice | None, marked: str | None) -> Board:
    """Now, then the choice that leads, then the others that the customer might have."""
    premises, span = [site.premise for site in situation.sites], situation.span
    choices = worth_showing(situation)
    choices += [each for each in situation.choices if each.id == marked == ADVISED]
    first = marked or (lead.id if lead else None)
    choices.sort(key=lambda c: (c.id != first, c.is_steadier, c.id == BUDGET, cost_of(c.rate)))
    if regular := typical_base(lead):
        premises = [each.with_normal_therms() for each in premises]
        span = message("span.typical")
        columns = list(_typical_columns(situation, regular, choices))
    else:
        columns = [_now_column(situation), *(_choice_column(c, situation) for c in choices)]
    if situation.is_too_rough:
        winter = message("monthly.winter")
        columns = [replace(without_total(c), monthly=winter, remark=None) for c in columns]
    codes = [each.code for each in columns]
    with_lines = [each.code for each in columns if each.rate and each.total is not None]
    return Board(
        span=span,
        premises=premises,
        columns=tuple(
            replace(c, state="best") if c.code == marked and c.state == "open" else c
            for c in columns
        ),
        featured=next(code for code in (first, *with_lines, codes[0]) if code in codes),
        marked=marked if marked in codes else None,
        not_shown=tuple(_not_shown(situation, choices)),
    )


def opening_board(situation: Situation, rates: Sequence[RateResult]) -> Board:
    """The rates that a building with no bills could start on. It has no Now to set them against."""
    barred = [each.rate for each in situation.choices if not each.rate.id]
    columns = []
    for rate in rates or barred:
        column = _titled(_column(rate, situation, situation.span), rate)
        if column.state == "open" and rate.code != situation.case.customer.current_rate:
            column = replace(column, standing=message("standing.eligible"))
        columns.append(_with_range(column, rate) if rates else without_total(column))
    columns = columns or [_paid_column(situation)]
    shown = [each for each in situation.choices if not rates or each.rate in rates]
    return Board(
        span=situation.span,
        premises=[site.premise for site in situation.sites],
        columns=tuple(columns),
        featured=columns[0].code,
        not_shown=tuple(_not_shown(situation, shown)),
    )


def now_alone(situation: Situation) -> Board:
    """The customer's board with no choice on it."""
    return own_board(replace(situation, choices=()), None, None)


def without_total(column: Column) -> Column:
    return replace(column, total=None, amounts=(), large=message("large.none"), monthly=None)


def _with_range(column: Column, rate: RateResult) -> Column:
    """The column with its range in the largest type, if its year is estimated."""
    if not rate.spread or column.total is None:
        return column
    large = message("large.range", low=rate.spread[0], high=rate.spread[1])
    monthly = message("monthly.likeliest", amount=column.total)
    if rate.winter_spread:
        column = replace(column, remark=column.remark or monthly)
        monthly = message("monthly.january", low=rate.winter_spread[0], high=rate.winter_spread[1])
    return replace(column, large=large, monthly=monthly)


def _with_months(column: Column, situation: Situation) -> Column:
    """The column with its lowest and highest bill, so that bills that vary do not look level."""
    if not (situation.is_year and situation.premise) or len(set(column.amounts)) < 2:
        return column
    monthly = message("monthly.range", low=min(column.amounts), high=max(column.amounts))
    return replace(column, monthly=monthly)


def _now_column(situation: Situation) -> Column:
    now = situation.now
    if now.rate is None:
        return _paid_column(situation)
    column = _with_months(_column(now.rate, situation, situation.span), situation)
    return _with_range(_as_now(column, now.rate, situation), now.rate)


def _as_now(column: Column, rate: RateResult, situation: Situation) -> Column:
    now, remark = situation.now, column.remark
    if column.state == "open" and now.is_guess:
        remark = message("remark.our_figure")
    elif column.state == "open" and now.billed and now.source == "rate" and not now.no_match:
        key = "remark.billed" if now.match is None else "remark.matched"
        remark = message(key, amount=now.billed)
    standing = message("standing.assumed") if now.is_assumed else column.standing
    subtitle = rate.tariff.short_name or rate.tariff.title
    title = message("title.now")
    return replace(column, title=title, subtitle=subtitle, standing=standing, remark=remark)


def _paid_column(situation: Situation) -> Column:
    """Now, when it is no one rate of the catalog's."""
    now, is_known = situation.now, situation.now.total is not None
    is_paid = now.source == "billed" and not now.is_guess
    standing = "standing.paid" if is_paid else "standing.several"
    remark = message("remark.paid") if is_paid else None
    if not is_known and worth_showing(situation):
        remark = message("remark.now_unknown")
    return Column(
        code=PAID,
        rate=None,
        title=message("title.now"),
        subtitle="",
        name=message("title.paid" if is_paid else "title.now"),
        shade=situation.shade_of_now,
        state="open" if is_known else "unsure",
        standing=message(standing if is_known else "standing.unknown"),
        total=now.total,
        amounts=now.amounts,
        large=_dollars(now.total) if is_known else message("large.none"),
        monthly=message("monthly.span", span=situation.span) if is_known else None,
        remark=remark,
    )


def _choice_column(choice: Choice, situation: Situation) -> Column:
    rate = choice.rate
    column = _titled(_column(rate, situation, situation.span), rate)
    if choice.verdict in _STATES and column.state != "borderline":
        standing = message(f"standing.{choice.verdict}")
        column = replace(column, state=_STATES[choice.verdict], standing=standing)
    column = replace(column, remark=message("remark.brief", text=answer_to(choice, situation)))
    if choice.is_steadier:
        return _steadier_column(column, choice)
    if choice.could_go_either_way:
        return without_total(column)
    return _with_range(_with_months(column, situation), rate)


def _steadier_column(column: Column, choice: Choice) -> Column:
    """A steadier choice's column beside the customer's own year: a monthly amount, no total."""
    column = replace(column, is_level=True)
    if not has_monthly(choice):
        return without_total(column)
    column = replace(without_total(column), large=message("large.monthly", amount=choice.monthly))
    remark = column.remark
    if premium_of(choice) and choice.regular:
        remark = message("remark.both", amount=choice.rate.total, regular=choice.regular.total)
    is_guess = choice.now.is_guess or choice.rests_on_guessed_gas
    basis = message("remark.assumed" if is_guess else "monthly.typical")
    return replace(column, remark=remark, monthly=basis)


def _titled(column: Column, rate: RateResult) -> Column:
    """A choice's column, named as the customer would know it, with its rate beside that."""
    title: Text = rate.tariff.short_name or rate.tariff.title
    subtitle: Text = rate.tariff.title if rate.tariff.short_name else rate.tariff.name
    if rate.offer:
        number = rate.code.rpartition("+")[2]
        title = rate.offer.name or message("title.numbered", number=number)
        subtitle = rate.tariff.title
    elif rate.code.endswith(COMPANY):
        title, subtitle = message("title.our_gas"), rate.tariff.title
    elif rate.id:
        title = column.name
        subtitle = rate.tariff.title if rate.code == BUDGET else ""
    return replace(column, title=title, subtitle=subtitle)


def _typical_columns(
    situation: Situation, regular: RateResult, choices: Sequence[Choice]
) -> Iterator[Column]:
    """The regular rate and the steadier choices, in a year of typical weather."""
    now, column = situation.now, _regular_column(regular, situation)
    typical = message("remark.typical")
    own = now.rate
    if own and own.code == regular.code and own.uses_supplier == regular.uses_supplier:
        column = replace(column, standing=message("standing.current.eligible"))
        yield replace(_as_now(column, regular, situation), remark=typical)
    else:
        if now.source == "agreement":
            agreed = _now_column(situation)
            is_by_month = situation.case.reason in _BY_THE_MONTH
            yield _by_the_month(agreed, own.mean_bill) if is_by_month and own else agreed
        if any(premium_of(each) for each in choices):
            title = message("title.regular")
            yield replace(column, title=title, subtitle=regular.title, remark=typical)
    yield from (_level_column(each, situation) for each in choices if each.is_steadier)


def _regular_column(regular: RateResult, situation: Situation) -> Column:
    """The regular rate in a year of typical weather, with its lowest and highest bill."""
    column = _column(regular, situation, message("span.typical"))
    ends = {"low": min(column.amounts), "high": max(column.amounts)}
    if situation.case.reason in _BY_THE_MONTH:
        year = message("monthly.varies", amount=regular.total)
        return replace(column, large=message("large.months", **ends), monthly=year)
    return replace(column, monthly=message("monthly.range", **ends))


def _level_column(choice: Choice, situation: Situation) -> Column:
    """A steadier choice in a year of typical weather, where it can have a yearly total."""
    column = _choice_column(choice, situation)
    rate = choice.regular if choice.id == BUDGET else choice.rate
    if not (has_monthly(choice) and choice.monthly and rate and rate.total is not None):
        return column
    if choice.id == BUDGET:
        rate = replace(rate, id=BUDGET)
        amounts = [choice.monthly / len(situation.sites)] * len(rate.bills)
        monthly = message("monthly.budget", amount=choice.monthly)
    else:
        amounts = [bill.total for bill in rate.bills]
        monthly = message("monthly.fixed", amount=choice.monthly)
    column = replace(column, rate=rate, total=rate.total, amounts=amounts)
    column = replace(column, large=_dollars(rate.total), monthly=monthly)
    premium = premium_of(choice)
    if premium:
        column = replace(column, remark=message("remark.brief", text=premium))
    if situation.case.reason in _BY_THE_MONTH:
        return _by_the_month(column, choice.monthly)
    return column


def _by_the_month(column: Column, monthly: Decimal | None) -> Column:
    """A level column with its monthly amount in the largest type, and its year under that."""
    year = message("monthly.year", amount=column.total)
    return replace(column, large=message("large.monthly", amount=monthly), monthly=year)


def _not_shown(situation: Situation, shown: Sequence[Choice]) -> Iterator[Message]:
    """The notes on the rates that have no column: those not open, and other utilities'."""
    barred = [c for c in situation.choices if c.verdict == "not_open" and not c.rate.id]
    if situation.case.reason in (*_BY_THE_MONTH, "offer"):
        is_asked = situation.case.reason == "level_payments"
        barred = [each for each in barred if each.is_steadier and is_asked]
    barred = [each for each in barred if all(each is not one for one in shown)]
    if len(barred) == 1:
        yield message("board.one", rate=barred[0].rate.title, text=answer_to(barred[0], situation))
    elif barred:
        yield message("board.barred", rates=tuple(each.rate.title for each in barred))
    utility = situation.case.customer.utility
    tariffs = situation.sites[0].book.catalog.rates(situation.priced_on)
    others = tuple(tariff.title for tariff in tariffs if tariff.utility != utility)
    if others and situation.case.reason not in (*_BY_THE_MONTH, "offer"):
        yield message("board.elsewhere", rates=others)
