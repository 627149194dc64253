"""The large figures of a letter's first page, and the one point of its chart."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct

from rates_db.advice.answers import has_monthly, name_of, typical_base
from rates_db.advice.kinds import RENEWAL
from rates_db.advice.record import Advice, Column, Figures
from rates_db.advice.situation import Situation
from rates_db.base.messages import Message, Text, message
from rates_db.base.money import whole

_LEAST_CHARTED = 3
_CLEAR_PEAK = Decimal("1.1")
"""Bills are charted if the highest is at least this many times the lowest."""


class Large(Struct, frozen=True):
    """One figure in large type, with a few words over it and under it."""

    over: Text
    figure: Message
    under: Text = ""
    is_marked: bool = False
    """Whether it is the figure that the answer turns on. A dearer choice never is."""


class Plot(Struct, frozen=True):
    """Each month's bill now and, if there is one, with the choice."""

    point: Message
    series: tuple[tuple[Text, Column], ...]


def difference_of(figures: Figures, under: Text = "", has_cents: bool = False) -> Large:
    way = "less" if figures.difference < 0 else "more"
    key = f"letter.{way}" if figures.difference else "letter.no_difference"
    size = message("figure.cents" if has_cents else "large.total", amount=abs(figures.difference))
    figure = message(key, amount=size)
    return Large(message("letter.difference"), figure, under, figures.difference < 0)


def in_dollars(amount: Decimal) -> Message:
    return message("large.total", amount=amount)


def _about(amount: Decimal | None) -> Message:
    return message("figure.about", amount=amount)


def is_by_the_month(situation: Situation, advice: Advice) -> bool:
    """Whether a fixed amount that the customer pays is set against another monthly amount."""
    lead = advice.choice
    is_level = lead is not None and lead.is_steadier and has_monthly(lead)
    return is_level and situation.now.source == "agreement"


def large_figures(situation: Situation, advice: Advice) -> tuple[Large, ...]:
    """Now, then and the difference; or, where there is no difference to give, what settles it."""
    columns = [each for each in advice.printed if each.total is not None]
    if advice.is_side_by_side or not columns:
        return ()
    if situation.is_described and not situation.case.offers:
        return tuple(_described(columns[0]))
    if is_by_the_month(situation, advice):
        return tuple(_by_the_month(situation, advice))
    totals = [_total(situation, advice, column) for column in columns]
    either_side = tuple(_either_side(advice))
    if either_side:
        return (*totals[:1], *either_side)
    if len(totals) == 1:
        return (*totals, *_beside_one_total(advice, columns[0]))
    if advice.figures is None or advice.verdict == "same" or situation.is_estimated:
        return (*totals, *_in_place_of_a_difference(advice))
    now, then = totals
    return (
        Large(now.over, in_dollars(advice.figures.now), now.under),
        Large(then.over, in_dollars(advice.figures.then), then.under),
        difference_of(advice.figures, then.under),
    )


def _is_now(situation: Situation, advice: Advice, column: Column) -> bool:
    rate = situation.now.rate
    return column.code == rate.code if rate else column is advice.board.columns[0]


def _name(situation: Situation, advice: Advice, column: Column) -> Text:
    if advice.choice and advice.choice.id == column.code:
        return message("figure.name", name=name_of(advice.choice, situation))
    return column.name


def _total(situation: Situation, advice: Advice, column: Column) -> Large:
    """A column's total. Only what the customer was really billed has all its digits."""
    assert column.total is not None
    now, over = situation.now, _name(situation, advice, column)
    under = message("figure.year" if situation.is_year else "figure.in_all")
    figure = _about(column.total)
    if _is_now(situation, advice, column):
        if now.source == "agreement" and now.rate:
            return _fixed_now(now.rate.mean_bill)
        is_billed = now.billed is not None and abs(now.billed - column.total) < 1
        if now.is_guess:
            over = message("figure.now_assumed")
        elif typical_base(advice.choice):
            over = message("figure.now_typical")
        elif now.source == "billed":
            over, figure = message("title.paid"), in_dollars(column.total)
        elif is_billed:
            over, figure = message("figure.billed"), in_dollars(column.total)
        else:
            over = message("figure.now")
    if column.rate and column.rate.spread:
        figure = message("large.range", low=column.rate.spread[0], high=column.rate.spread[1])
    return Large(over, figure, under)


def _fixed_now(monthly: Decimal | None) -> Large:
    figure = message("large.total", amount=monthly)
    return Large(message("figure.fixed_now"), figure, message("figure.month"))


def _by_the_month(situation: Situation, advice: Advice) -> Iterator[Large]:
    lead, rate, month = advice.choice, situation.now.rate, message("figure.month")
    assert lead and lead.monthly and rate and rate.mean_bill
    figures = Figures(whole(rate.mean_bill), whole(lead.monthly))
    name = message("figure.name", name=name_of(lead, situation))
    yield _fixed_now(figures.now)
    over = message("figure.renewed") if lead.kind == RENEWAL else name
    yield Large(over, in_dollars(figures.then), month)
    yield difference_of(figures, month)


def _described(column: Column) -> Iterator[Large]:
    rate, year = column.rate, message("figure.year")
    assert rate and rate.spread
    likely = message("large.range", low=rate.spread[0], high=rate.spread[1])
    yield Large(message("figure.likely"), likely, year, is_marked=True)
    yield Large(message("figure.likeliest"), _about(column.total), year)
    if rate.winter_spread:
        winter = message("large.range", low=rate.winter_spread[0], high=rate.winter_spread[1])
        yield Large(message("letter.january"), winter, message("figure.that_month"))


def _either_side(advice: Advice) -> Iterator[Large]:
    """Two figures, if the answer gives a break-even: what it means to be over it, and under."""
    point = advice.break_even
    if point is None:
        return
    first_heading = message(f"figure.if.{point.of}")
    second_heading = first_heading if point.of == "usage" else message("figure.if_it_is")
    for heading, key, saves in (
        (first_heading, "figure.over", point.saves_over),
        (second_heading, "figure.under", not point.saves_over),
    ):
        outcome = message("figure.saves" if saves else "figure.no_saving")
        yield Large(heading, message(key, value=point.value), outcome, is_marked=saves)


def _beside_one_total(advice: Advice, column: Column) -> Iterator[Large]:
    """What leaving a fixed bill comes to, or else the lowest bill and the highest."""
    amounts, cost = column.amounts, advice.leaving_cost
    if cost is not None:
        over = message("figure.leaving.refund" if cost < 0 else "figure.leaving.due")
        yield Large(over, _about(abs(cost)), message("figure.before_tax"))
    elif advice.choice is None and len(amounts) >= _LEAST_CHARTED and _has_peak(column):
        yield Large(message("figure.lowest"), _about(min(amounts)))
        yield Large(message("figure.highest"), _about(max(amounts)))


def _in_place_of_a_difference(advice: Advice) -> Iterator[Large]:
    lead = advice.choice
    if lead and lead.verdict == "same":
        yield Large(message("letter.difference"), message("standing.same"))
    elif lead and lead.verdict == "depends" and lead.once:
        yield Large(message("figure.to_start"), in_dollars(lead.once), message("figure.once"))
    elif lead and lead.verdict == "depends":
        yield Large(message("letter.difference"), message("letter.not_known"))


def _has_peak(column: Column) -> bool:
    return max(column.amounts) > min(column.amounts) * _CLEAR_PEAK


def plot_of(situation: Situation, advice: Advice) -> Plot | None:
    """The chart, if it has a point to make. A range or an "it depends" gets none."""
    is_unsure = situation.is_described or advice.verdict == "depends"
    if is_unsure or advice.is_side_by_side or not (advice.choice or advice.level_plans):
        return None
    columns = [each for each in advice.printed if each.total is not None]
    months = advice.board.periods
    is_monthly = all(len(each.amounts) == len(months) >= _LEAST_CHARTED for each in columns)
    if not (columns and is_monthly and _has_peak(columns[0])):
        return None
    first, last = columns[0], columns[-1]
    is_own_year = _is_now(situation, advice, first) and not typical_base(advice.choice)
    now = message("title.now") if is_own_year else first.name
    if first is last:
        peak = whole(max(first.amounts))
        peaks = [at for at, amount in enumerate(first.amounts) if whole(amount) == peak]
        point = message("chart.highest", month=months[peaks[0]].month)
        return Plot(point, ((now, first),)) if len(peaks) == 1 else None
    name = _name(situation, advice, last)
    series = ((message("chart.bars", name=now), first), (name, last))
    return Plot(_point_of_two(name, first, last), series)


def _point_of_two(name: Text, now: Column, choice: Column) -> Message:
    """The chart's title. It counts the months that go the way of the whole year."""
    if choice.is_level:
        return message("chart.level", name=name)
    changes = [new - old for old, new in zip(now.amounts, choice.amounts, strict=True)]
    if sum(changes) < 0:
        way, count = "less", sum(change < 0 for change in changes)
    else:
        way, count = "more", sum(change > 0 for change in changes)
    how_often = "always" if count == len(changes) else "sometimes"
    return message(f"chart.{way}.{how_often}", name=name, count=count, months=len(changes))
