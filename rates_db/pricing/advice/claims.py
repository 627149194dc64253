"""What may be claimed of a comparison. docs/pricing.md lists the rules."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial

from rates_db.base.messages import Message, distinct, message
from rates_db.pricing.advice import read_out, say
from rates_db.pricing.advice.ask import next_question
from rates_db.pricing.advice.lead import is_too_rough, lead_of, within_reach
from rates_db.pricing.buildings import combine
from rates_db.pricing.rates.result import ADVISED, AGREEMENT, BUDGET, RateResult
from rates_db.pricing.result import Claims, Comparison, Headline, cheapest, cost_of


def claims_of(comparison: Comparison) -> Claims:
    best, is_contest = best_of(comparison)
    now = comparison.now.rate
    if comparison.knows_utility:
        groups = _groups(comparison)
        leads = [_put_forward(group) for group in groups]
        shared = (each.code for each in leads if each and each.code in comparison.columns)
        lead = comparison.columns.get(ADVISED) or comparison.columns.get(next(shared, ""))
        paying, sentences = list(say.now_sentences(comparison)), list(_by_group(groups, comparison))
        question = next(filter(None, map(next_question, groups)), None)
    else:
        groups, leads, lead = [comparison], [best], best
        paying = []
        sentences = list(map(say.headline, _without_a_utility(comparison, best, is_contest)))
        question = message("reason.utility_unknown")
    sentences += _cautions(comparison)
    terms = []
    for group, each in zip(groups, leads, strict=True):
        terms += _for_buildings(list(_terms(group, each)), group, comparison)
    caveats: Callable[[], Iterable[Message]] = partial(_caveats, comparison, groups, leads)
    if lead and lead.offer and lead.offer.unlikely_price is not None:
        doubted = (say.headline(each, False) for each in (*paying, *sentences))
        paying, sentences = [], [say.headline(message("say.odd_offer")), *doubted]
        question = message("reason.offer_unit")
    if is_too_rough(comparison):
        paying, sentences = [], [say.headline(message("say.too_rough"))]
        terms, caveats, lead = [], tuple, None
        question, is_contest = message("reason.winter_bill"), False
    featured = (
        lead or now or next(iter(sorted(comparison.own_rates, key=_nearness) or comparison.rates))
    )
    return Claims(
        tuple(paying),
        tuple(sentences),
        distinct(terms),
        caveats,
        question,
        best.code if best else None,
        is_contest,
        featured.code,
        lead.code if lead else None,
    )


def _nearness(rate: RateResult) -> tuple[bool, bool, Decimal]:
    return rate.eligibility == "ineligible", rate.not_suited, cost_of(rate)


def contenders(comparison: Comparison) -> list[RateResult]:
    """The columns that may be called the lowest. Against Now, a fixed bill never is."""
    rates = [r for r in comparison.own_rates if r.is_open and r.eligibility == "eligible"]
    if not comparison.knows_utility:
        return rates
    return [
        r for r in rates if not r.tariff.fixed_bill and r.code not in (BUDGET, AGREEMENT, ADVISED)
    ]


def best_of(comparison: Comparison) -> tuple[RateResult | None, bool]:
    """The cheapest contender, and whether it may be called the lowest."""
    rates = contenders(comparison)
    best = cheapest(rates)
    choice = comparison.choice(best.code) if best else None
    is_proven = not comparison.knows_utility or (choice is not None and choice.is_saving)
    return best, len(rates) > 1 and is_proven


def _put_forward(comparison: Comparison) -> RateResult | None:
    lead = lead_of(comparison)
    choice = lead or within_reach(comparison, lead)
    return choice.rate if choice else None


def _groups(comparison: Comparison) -> list[Comparison]:
    """The buildings that get the same advice, added up. Those with a saving come first."""
    alike: dict[tuple[bool, str, str, str], list[Comparison]] = {}
    for building in comparison.buildings:
        lead = lead_of(building)
        reach = within_reach(building, lead)
        ids = (lead.id if lead else "", reach.id if reach else "")
        alike.setdefault((building.saving is None, *ids, building.now.source), []).append(building)
    if len(alike) < 2 or comparison.case.terms.paid:
        return [comparison]
    ordered = sorted(alike, key=lambda key: (key[0], not (key[1] or key[2])))
    return [combine(comparison.case, alike[key]) for key in ordered]


def _by_group(groups: Sequence[Comparison], whole: Comparison) -> Iterator[Message]:
    if groups[0] is whole:
        yield from say.choice_sentences(whole)
        return
    for group in groups:
        names, is_first = _names(group.buildings), group is groups[0]
        lead, now, count = _put_forward(group), group.now.rate, len(group.buildings)
        if lead and group.saving:
            values = {"rate": lead.name, "saving": group.saving, "span": group.span}
            yield say.headline(message("say.move", names=names, **values), is_first)
        elif lead is None and now:
            yield message("say.stay", names=names, rate=now.name, count=count)
        else:
            texts = _for_buildings(list(say.choice_sentences(group)), group, whole)
            yield from (say.headline(t, is_first and isinstance(t, Headline)) for t in texts)


def _names(buildings: Sequence[Comparison]) -> Message:
    return say.named([each.case.customer.name for each in buildings], "list.buildings")


def _for_buildings(texts: list[Message], group: Comparison, whole: Comparison) -> list[Message]:
    """Some sentences, led by the names of the buildings that they are about if not about all."""
    if group is whole or not texts:
        return texts
    first = message("at", names=_names(group.buildings), text=texts[0])
    return [say.headline(first, isinstance(texts[0], Headline)), *texts[1:]]


def _without_a_utility(
    comparison: Comparison, best: RateResult | None, is_contest: bool
) -> Iterator[Message]:
    if best is None:
        is_open = any(rate.eligibility == "unconfirmed" for rate in comparison.rates)
        yield message("say.none_confirmed" if is_open else "say.none")
        return
    values = {"rate": best.name, "utility": best.utility.name}
    if best.fixed_bill:
        yield message("say.fixed_area", monthly=best.mean_bill, **values)
        yield say.premium_of(best.fixed_bill, comparison)
    else:
        amount = say.amount_of(best, comparison.span)
        yield message("say.lowest_area" if is_contest else "say.one_area", amount=amount, **values)


def _cautions(comparison: Comparison) -> Iterator[Message]:
    now = comparison.now.rate
    if now and now.eligibility == "ineligible":
        yield message("say.current_ineligible", rate=now.name)
    near = (r for r in comparison.own_rates if r.borderline and r.code == r.tariff.code)
    if rate := next(near, None):
        text = message("say.borderline", rate=rate.name, over=rate.borderline)
        which = [each for each in comparison.buildings if each.rate(rate.code).borderline]
        is_some = len(which) < len(comparison.buildings)
        yield message("at", names=_names(which), text=text) if is_some else text


def _terms(comparison: Comparison, lead: RateResult | None) -> Iterator[Message]:
    """The terms of what is put forward, of what is within reach, and of a fixed bill to renew."""
    current = comparison.case.customer.current_rate
    reach = within_reach(comparison, comparison.choice(lead.code) if lead else None)
    for choice in (comparison.choice(current), reach):
        if choice and (choice is reach or choice.rate.fixed_bill):
            yield from read_out.terms_of(choice.rate, comparison)
    if lead and (lead.fixed_bill or lead.code != current):
        yield from read_out.terms_of(lead, comparison)
    if comparison.choice(BUDGET) and (lead is None or lead.fixed_bill):
        yield message("read.budget")


def _spoken(comparison: Comparison, lead: RateResult | None) -> list[RateResult]:
    """The rates whose totals are given. Without a utility, Now is not set against the lowest."""
    has_now = comparison.knows_utility and comparison.now.source == "rate"
    return [rate for rate in (comparison.now.rate if has_now else None, lead) if rate]


def _caveats(
    whole: Comparison, groups: Sequence[Comparison], leads: Sequence[RateResult | None]
) -> Iterator[Message]:
    spoken = [_spoken(*pair) for pair in zip(groups, leads, strict=True)]
    gas = list(read_out.assumed_gas(spoken[0], groups[0]))
    if groups[0] is not whole and (now := _spoken(whole, None)):
        gas[:1] = read_out.assumed_gas(now, whole)  # What 10¢ does is said of all the buildings.
    yield from gas
    yield from read_out.left_out([rate for rates in spoken for rate in rates])
    if whole.case.burns_other_fuel:
        yield message("read.converting")
    if any(spoken):
        yield message("read.estimate")
