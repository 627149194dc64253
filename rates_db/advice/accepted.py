"""The advice for a customer who has said which choice they want."""

from msgspec.structs import replace

from rates_db.advice.answers import detail_of, name_of
from rates_db.advice.comparison import Comparison
from rates_db.advice.record import Advice

_STILL_TO_DO = ("renew", "review", "review_own", "question")
"""The steps that the customer's word on the phone does not settle."""


def led_by(comparison: Comparison, code: str) -> Comparison:
    """The comparison with an accepted choice in the lead. Several buildings keep their own."""
    return comparison if comparison.buildings else replace(comparison, accepted=code)


def once_accepted(comparison: Comparison, advice: Advice, code: str) -> Advice:
    """The advice, without what would tell a customer who took a choice to take it or leave it."""
    choice = comparison.choice(code)
    name = name_of(choice, comparison) if choice else comparison.columns[code].name
    detail = advice.detail
    if choice and choice is not advice.choice:
        detail = (*detail, *comparison.answer_to(choice))
    elif choice and advice.next_step != "refer" and not comparison.buildings:
        detail = tuple(detail_of(choice, comparison))
    left = [step for step in advice.steps if step in _STILL_TO_DO]
    if choice and choice.rate.offer:
        left.insert(0, "offer")
    return replace(advice, detail=detail, steps=("accepted", *left), accepted_name=name)
