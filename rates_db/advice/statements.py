"""The topics of the advice's messages, and its steps. A letter places them by these, not by key."""

from typing import Literal

from rates_db.base.messages import Message

Topic = Literal[
    # In what is said:
    "comes_first",  # It matters as much as the answer.
    "bound",  # An answer that gives the least or the most of a difference.
    "level_plan",  # A fixed bill's or the budget plan's amount.
    "figure",  # An amount, or its source, that a letter's large figures also give.
    "premium",  # What a fixed bill costs over the regular rate.
    "do_nothing",
    "phone_only",  # A letter says it in other words.
    # In the terms, the caveats and the warnings:
    "fine_print",
    "curtailment",
    "exit_clause",  # One of the sheet's own clauses on leaving the rate.
    "uncounted_cost",
    "unconfirmed_sheet",
    "assumed_gas",
    "unpriced_charges",
    "assumed_gas_and_unpriced_charges",
    "changes_figures",  # A warning that changes how the totals should be read.
]
Step = Literal[
    "stay",
    "stay_fixed",
    "change",
    "apply",
    "renew",
    "offer",
    "company",
    "budget",
    "budget_at_end",
    "question",
    "real_bills",
    "qualify",
    "review",
    "review_own",
    "ask",
    "accepted",
]
"""One thing that a letter says the customer can do. It is worded under `step`."""


class Statement(Message, frozen=True):
    topic: Topic


class Located(Message, frozen=True):
    """A message that is led by the names of the buildings that it is about."""

    text: Message


def statement(topic: Topic, key: str, /, **values: object) -> Statement:
    return Statement(key, values, topic)


def with_topic(topic: Topic, text: Message) -> Statement:
    return Statement(text.key, text.values, topic)


def located(names: object, text: Message) -> Located:
    return Located("at", {"names": names, "text": text}, text)


def unlocated(text: Message) -> Message:
    """The message without the names of the buildings that it is about."""
    return text.text if isinstance(text, Located) else text


def topic_of(text: Message) -> Topic | None:
    """The message's topic. Most have none, since they need no place of their own."""
    inner = unlocated(text)
    return inner.topic if isinstance(inner, Statement) else None
