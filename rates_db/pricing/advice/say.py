"""The answer to "what do I pay now, and what could I do instead?", as sentences to speak."""

from collections.abc import Iterator, Sequence
from decimal import ROUND_DOWN, Decimal

from rates_db.base.messages import Message, Text, message
from rates_db.base.money import CENT, ZERO
from rates_db.pricing.advice.lead import lead_of, obstacle_of, price_to_say, within_reach
from rates_db.pricing.mechanisms.fixed_bill import FixedResult
from rates_db.pricing.rates.result import BUDGET, RateResult
from rates_db.pricing.result import Choice, Comparison, Headline

DEKATHERMS_FROM = 20_000
"""From this many therms, a supplier's price is said by the dekatherm, as suppliers quote it."""
_MOST_NAMED = 3


def headline(text: Message, is_one: bool = True) -> Message:
    return (Headline if is_one else Message)(text.key, text.values)


def gap(amount: Decimal) -> Message:
    return message("gap.more" if amount >= ZERO else "gap.less", amount=abs(amount))


def amount_of(rate: RateResult, span: Message) -> Message:
    """A total as it is spoken. An estimated year's leads with its range."""
    if rate.spread:
        return message("amount.range", low=rate.spread[0], high=rate.spread[1], span=span)
    return message("amount.about", total=rate.total, span=span)


def premium_of(fixed: FixedResult, comparison: Comparison) -> Message:
    """A fixed bill against the regular rate: in typical weather, and then in last year's."""
    typical = gap(fixed.normal_premium)
    if fixed.premium == fixed.normal_premium or comparison.is_estimated:
        return message("premium.typical", typical=typical)
    return message("premium.both", typical=typical, last=gap(fixed.premium))


def supplier_price(price: Decimal, therms: Decimal) -> Message:
    """A price to beat, rounded down so that it is still one."""
    if therms >= DEKATHERMS_FROM:
        return message("amount.dekatherm", price=(price * 10).quantize(CENT, ROUND_DOWN))
    return message("amount.therm", price=price.quantize(Decimal("0.001"), ROUND_DOWN))


def named(names: Sequence[Text], key: str) -> Message:
    """Up to three names, or else how many there are."""
    if len(names) > _MOST_NAMED:
        return message(key, count=len(names))
    return (
        message("list.one", name=names[0])
        if len(names) == 1
        else message("list.and", first=(*names[:-1],), last=names[-1])
    )


def now_sentences(comparison: Comparison) -> Iterator[Message]:
    now, span = comparison.now, comparison.span
    if now.source == "agreement" and now.rate:
        yield message("say.now_fixed", rate=now.rate.name, monthly=now.rate.mean_bill)
    elif now.source == "billed":
        key = "say.now_paid_year" if comparison.is_year else "say.now_paid"
        yield message(key, total=now.total, span=span)
    elif now.rate:
        key = "say.now_assumed" if now.is_assumed else "say.now"
        yield message(key, rate=now.rate.name, amount=amount_of(now.rate, span))
    elif now.total is not None:
        yield message("say.now_in_all", total=now.total, span=span)


def choice_sentences(comparison: Comparison) -> Iterator[Message]:
    """What the customer could do instead, at one building or at several that are alike in this."""
    lead = lead_of(comparison)
    reach = within_reach(comparison, lead)
    if lead and lead is not reach:
        yield from _about(lead, comparison)
    if reach and reach.difference:
        values = {"rate": reach.rate.name, "gap": gap(reach.difference), "span": comparison.span}
        yield headline(
            message(f"say.reach.{obstacle_of(reach)}", **values), lead is None or lead is reach
        )
    current, budget = comparison.case.customer.current_rate, comparison.choice(BUDGET)
    renewal = comparison.choice(current)
    if renewal and renewal is not lead and renewal.rate.is_open and renewal.rate.fixed_bill:
        yield message("say.renewal", rate=renewal.rate.name, monthly=renewal.monthly)
    if not (lead or reach):
        yield from _nothing(comparison)
    if budget and not reach and (lead is None or lead.rate.fixed_bill):
        yield message("say.budget", monthly=budget.monthly)


def _about(lead: Choice, comparison: Comparison) -> Iterator[Message]:
    rate, span, difference = lead.rate, comparison.span, lead.difference
    if rate.fixed_bill:
        is_renewal = rate.code == comparison.case.customer.current_rate
        key = "say.renewal" if is_renewal else "say.fixed"
        yield headline(message(key, rate=rate.name, monthly=lead.monthly))
        yield headline(premium_of(rate.fixed_bill, comparison))
        return
    if lead.is_saving and difference:
        yield headline(message("say.saving", rate=rate.name, saving=-difference, span=span))
        return
    is_guess = rate.uses_supplier and comparison.sites[0].gas_of(rate).is_guess
    terms = "unsure" if rate.eligibility != "eligible" else "guess" if is_guess else "plain"
    if comparison.case.burns_other_fuel and terms == "plain":
        yield headline(message("say.on_gas", rate=rate.name, amount=amount_of(rate, span)))
        return
    if difference is None:
        yield headline(message(f"say.total.{terms}", rate=rate.name, amount=amount_of(rate, span)))
        return
    price = price_to_say(comparison, lead)
    is_news = rate.offer is not None or (price is None and difference < 0)
    yield headline(
        message(f"say.gap.{terms}", rate=rate.name, gap=gap(difference), span=span), is_news
    )
    if price is not None:
        key = "say.to_beat_before" if rate.omissions else "say.to_beat"
        said = supplier_price(price, comparison.therms)
        if rate.offer and rate.offer.monthly_fee:
            said = message("amount.with_fee", price=said)
        yield headline(message(key, price=said, count=len(rate.omissions)), not is_news)
    elif difference >= 0:
        yield headline(message("say.do_nothing"), not is_news)
    elif not comparison.is_year or comparison.is_estimated:
        yield message("say.needs_year")
    elif comparison.now.source != "rate":
        yield message("say.other_prices")
    elif terms == "plain":
        yield message("say.rests_on_gas")


def _nothing(comparison: Comparison) -> Iterator[Message]:
    """That there is nothing to move to, and what was compared. It gives no such rate's total."""
    rates = [choice.rate for choice in comparison.choices if choice.id != BUDGET]
    unsuited = [r for r in rates if r.not_suited and r.eligibility != "ineligible"]
    if comparison.now.rate is None and all(r.eligibility == "ineligible" for r in rates):
        yield message("say.not_on_file")
    is_open = False
    if unsuited:
        yield message("say.not_suited", rate=unsuited[0].name, minimum=minimum_of(unsuited[0]))
    elif not rates:
        yield message("say.no_other")
    else:
        barred = all(rate.eligibility == "ineligible" for rate in rates)
        unpriced = all(rate.total is None or rate.eligibility == "ineligible" for rate in rates)
        key = "barred" if barred else "unpriced" if unpriced else "no_better"
        names = named([rate.name for rate in rates], "list.rates")
        is_open = key == "unpriced"
        yield headline(message(f"say.compared.{key}", rates=names, count=len(rates)), is_open)
    if not any(rate.borderline for rate in rates):
        yield headline(message("say.do_nothing"), not is_open)


def minimum_of(rate: RateResult) -> Message:
    """A rate's minimum bill, with the months in which it applies and what it adds."""
    assert rate.minimum is not None
    least, values = rate.minimum, {"bills": len(rate.bills), "minimum": rate.minimum.amount}
    if not least.months:
        return message("minimum.never", **values)
    return message("minimum.applies", months=least.months, added=least.added, **values)
