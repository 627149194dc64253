"""A fact about a customer that a rate turns on, as the catalog declares it."""

import re
from collections.abc import Iterator
from typing import Literal

from rates_db.base.errors import InputError, Problem, quoted, unknown
from rates_db.base.records import Answer, Record, read_number


class Question(Record, frozen=True):
    """A fact to ask for: a row in the window, a sentence under Ask, a column in an extract."""

    name: str
    label: str
    ask: str
    type: Literal["yes_no", "choice", "number"]
    choices: tuple[str, ...] = ()
    unit: str = ""
    default: Answer | None = None
    per_bill: bool = False
    """Whether each bill gives its own number."""
    hint: str = ""
    """What its empty field says."""
    rare: bool = False
    """Whether so few callers have an answer that it is neither asked nor on the first screen."""

    def answer_fault(self, answer: Answer) -> str | None:
        """A sentence on what is wrong with an answer to this question, or None."""
        if self.type == "yes_no":
            return None if isinstance(answer, bool) else f"{quoted(answer)} is not true or false."
        if self.type == "choice":
            return None if answer in self.choices else unknown(answer, "choice", self.choices)
        try:
            number = read_number(answer)
        except InputError as error:
            return str(error)
        is_money = self.unit.lower() in ("$", "dollars", "usd")
        return f"{number:,} cannot be negative." if number < 0 and not is_money else None

    def is_same(self, one: Answer, other: Answer) -> bool:
        return read_number(one) == read_number(other) if self.type == "number" else one == other

    def faults(self) -> Iterator[Problem]:
        if not re.fullmatch(r"[A-Za-z][\w.-]{0,59}", self.name, re.ASCII):
            yield Problem(("name",), "Begin with a letter, and use letters, digits, _ and dots.")
        if (self.type == "choice") != bool(self.choices):
            yield Problem(("choices",), 'Give choices with type = "choice", and only then.')
        if (self.type == "number") != bool(self.unit):
            yield Problem(("unit",), 'Give a unit with type = "number", and only then.')
        if self.per_bill and self.type != "number":
            yield Problem(("per_bill",), "Only a number can be given by each bill.")
        fault = None if self.default is None else self.answer_fault(self.default)
        if fault:
            yield Problem(("default",), fault)
