"""What a letter's first page tells the customer to weigh, and to do."""

from collections.abc import Iterator

from desktop.exhibits.letter.focus import Focus, advised, once_each
from desktop.exhibits.letter.model import Labeled
from desktop.exhibits.model import Bullets
from desktop.text import phrases
from desktop.text.wording import Wording
from rates_db.base.messages import Message, message
from rates_db.model.tariff import needs_backup_fuel
from rates_db.pricing.advice.lead import is_too_rough
from rates_db.pricing.advice.read_out import terms_of
from rates_db.pricing.rates.result import AGREEMENT, BUDGET, RateResult
from rates_db.pricing.result import Comparison, Headline


def answer(say: Wording, focus: Focus) -> tuple[str, str]:
    """The answer for the largest type, and the sentences that follow it."""
    claims = focus.comparison.claims
    first = (
        tuple(each for each in claims.answer if isinstance(each, Headline)) or claims.answer[-1:]
    )
    rest = [each for each in claims.answer if each not in first]
    now = claims.now if focus.is_side_by_side else ()  # Any other table has what they pay now.
    if focus.shown and focus.comparison.now.total is None:
        now = (message("letter.now_unknown"),)
    detail = say.sentences((*rest, *_what_it_is(focus), *now), "detail")
    return say.sentences(first, "headline"), detail


def _what_it_is(focus: Focus) -> Iterator[Message]:
    """The full name of a rate that is put forward under a bare code, and who sells its gas."""
    for lead in once_each(map(advised, focus.comparison.buildings or [focus.comparison])):
        tariff = lead.tariff
        if not (tariff.short_name or lead.offer):
            yield message("letter.is_our", rate=tariff.title, name=tariff.name)
        if lead.uses_supplier:
            yield message("letter.supplier_rate", rate=tariff.title)


def points(say: Wording, focus: Focus) -> Bullets:
    key = "letter.before" if focus.has_decision else "letter.good_to_know"
    return Bullets(say.get(key), [*dict.fromkeys(filter(None, _points(say, focus)))])


def _points(say: Wording, focus: Focus) -> Iterator[str]:
    comparison, claims, lead = focus.comparison, focus.comparison.claims, focus.lead
    if not (focus.has_decision or focus.is_side_by_side or is_too_rough(comparison)):
        yield from (why_not(say, rate) for rate in focus.unshown if rate.findings)
    if not focus.shown:
        return
    if (
        lead
        and lead.eligibility == "unconfirmed"
        and (len(lead.findings) > 1 or not claims.question)
    ):
        yield why_not(say, lead)
    asides = [each for each in claims.answer if say.has(each, "point")]
    yield say.sentences((*claims.terms[:1], *asides), "point")
    yield from (say(term, "point") for term in claims.terms[1:])
    for rate in focus.in_play if focus.is_side_by_side else ():
        yield fixed_terms(say, rate, comparison) if rate.fixed_bill and rate is not lead else ""
    yield from (say(each, "point") for each in comparison.warnings if say.has(each, "point"))
    for rate in focus.in_play:
        yield from phrases.coming_changes(say, rate)
    yield _how_sure(say, focus)


def why_not(say: Wording, rate: RateResult) -> str:
    reasons = say.sentences(finding.reason for finding in rate.findings)
    return say.get("letter.about_rate", rate=rate.name, text=reasons)


def fixed_terms(say: Wording, rate: RateResult, comparison: Comparison) -> str:
    return say.sentences(terms_of(rate, comparison), "point")


def _how_sure(say: Wording, focus: Focus) -> str:
    """In one point, all that makes the figures an estimate. Page 2 has the particulars."""
    sites, rates = focus.comparison.sites, focus.in_play
    is_guess = any(sites[0].gas_of(rate).is_guess for rate in rates)
    left_out = len({omission.label for rate in rates for omission in rate.omissions})
    if is_guess or left_out:
        kind = "both" if is_guess and left_out else "gas" if is_guess else "charges"
        first = say.get(f"letter.differs.{kind}", count=left_out)
    elif all(rate.code == AGREEMENT for rate in rates):
        first = ""
    elif focus.lead and focus.lead.fixed_bill:
        first = say.get("letter.differs.fixed")
    else:
        first = say.get("letter.differs.use")
    is_confirmed = not any(rate.unconfirmed for rate in rates)
    last = say.get("letter.no_lock" if is_confirmed else "letter.unconfirmed")
    needs_fuel = focus.has_decision and focus.lead and needs_backup_fuel(focus.lead.tariff)
    fuel = say.get("letter.backup_not_counted") if needs_fuel else ""
    return " ".join(filter(None, (first, fuel, last)))


def steps(say: Wording, focus: Focus, phone: str) -> list[Labeled]:
    """What to do for each thing that the customer might want."""
    comparison, found = focus.comparison, []
    has_no_bill = comparison.case.burns_other_fuel and not phone
    where = say.get("step.phone_for_fuel") if has_no_bill else phrases.where_to_call(say, phone)

    def step(name: str, **values: object) -> Labeled:
        text = Message(f"step.{name}", {"where": where} | values)
        return say(text, "lead"), say(text)

    if focus.has_decision or not comparison.knows_utility:
        found.append(step("stay"))
    if focus.shown and (budget := comparison.choice(BUDGET)) and budget.monthly:
        found.append(step("budget", monthly=budget.monthly))
    lead, question = focus.lead, comparison.claims.question
    if any(rate.borderline for rate in comparison.own_rates) and comparison.knows_utility:
        found.append(step("review"))
    elif question:
        found.append(step("question", question=question))
    elif lead is None or not focus.has_decision:
        found.append(step("ask"))
    elif not lead.is_open and not comparison.buildings:
        found.append(step("qualify"))
    elif lead.fixed_bill:
        found.append(step("amount" if lead.fixed_bill.is_illustration else "apply"))
    elif lead.offer or lead.uses_supplier:
        found.append(step("offer" if lead.offer else "shop"))
    else:
        found.append(step("leave_fixed" if comparison.now.source == "agreement" else "change"))
    return found
