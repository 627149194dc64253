"""What is known of a customer, for the charges, tests and conditions that turn on it."""

from collections.abc import Mapping

from rates_db.base.messages import Message, Text, message
from rates_db.base.records import Answer, read_number
from rates_db.model.question import Question
from rates_db.model.tariff import CLASS, OCCASIONAL, USAGE_CLASS, Charge, Needed, When, needs_of
from rates_db.pricing.charges.lines import Omission
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.premise import Premise

A_YEAR = "a full year of bills"
"""The fact that a usage class lacks, as an omission names it."""
_FACT_NAMES = {
    **dict.fromkeys((*USAGE_CLASS, "weather_therms"), A_YEAR),
    **dict.fromkeys(("peak_day", "sbs_capacity"), "each bill's peak day"),
    **dict.fromkeys(OCCASIONAL, "its amount on each bill"),
}
CLASS_QUESTION = Question(
    CLASS, "Type of customer", "Is this a home, a business, a plant or a public school?", "choice"
)


class Facts:
    """A customer's answers and circumstances. Each default that is used is noted as assumed."""

    def __init__(
        self,
        premise: Premise,
        questions: Mapping[str, Question],
        notes: Notes,
        settled: Mapping[str, Answer] | None = None,
    ) -> None:
        """A fact in `settled` takes the place of what the case says."""
        self.premise, self.questions, self.notes = premise, questions, notes
        self.given = {**premise.facts, **settled} if settled else premise.facts

    def noting_in(self, notes: Notes) -> "Facts":
        """The same facts, with other notes to record in."""
        return Facts(self.premise, self.questions, notes, self.given)

    def omit_for_want_of(self, names: list[str], charge: Charge) -> None:
        """Note that a charge is left out because these facts, if any, are not known."""
        if not names:
            return
        questions = {CLASS: CLASS_QUESTION, **self.questions}
        self.notes.ask(questions[name] for name in names if name in questions)
        first = names[0]
        fact = questions[first].label if first in questions else _FACT_NAMES[first]
        if first == "weather_therms" and not self.premise.climate.is_known:
            fact = "degree days for this area"
        self.notes.omit(Omission(charge.group, charge.label, fact, "fact", first))

    def answer(self, name: str) -> Answer | None:
        """The case's answer, or else the question's default, which is noted as assumed."""
        if name in self.given:
            return self.given[name]
        question = self.questions[name]
        if question.default is not None:
            text = message("assumed.answer", label=question.label, answer=in_words(question))
            self.notes.assume("answer", text)
        return question.default

    def _meets(self, name: str, needed: Needed) -> bool | None:
        """Whether a fact is as a `when` needs it, or None if the fact is not known."""
        if isinstance(needed, tuple):
            kind = self.premise.case.customer.kind
            return None if kind is None else kind in needed
        if name in USAGE_CLASS:
            therms = self.premise.yearly_therms
            if therms is None:
                return None
            is_over = therms > read_number(needed)
            return is_over if name == "yearly_over" else not is_over
        question = self.questions.get(name)
        found = self.given.get(name, question.default if question else None)
        if found is None:
            return None
        return question.is_same(found, needed) if question else found == needed

    def lacking(self, when: When | None) -> list[str] | None:
        """The names that a `when` needs and that are not known. None if it is known not to hold."""
        unknown, defaulted, holds_by_default = [], [], True
        for name, needed in needs_of(when).items():
            holds = self._meets(name, needed)
            if holds is None:
                unknown.append(name)
            elif name in self.questions and name not in self.given:
                defaulted.append(name)
                holds_by_default &= holds
            elif not holds:
                return None
        # A default is an assumption only if what the case does say leaves the matter open.
        for name in defaulted:
            self.answer(name)
        return unknown if holds_by_default else None


def in_words(question: Question, answer: Answer | None = None) -> Text:
    """An answer, by default the question's own default, as it is said."""
    answer = question.default if answer is None else answer
    if isinstance(answer, bool):
        return message("answer.yes" if answer else "answer.no")
    if question.type == "number":
        return message("answer.number", value=read_number(answer), unit=question.unit)
    return str(answer)


def to_ask(question: Question) -> Message:
    """The reason that a question has no answer. Its "ask" form is the question itself."""
    return message("reason.answer_unknown", label=question.label, question=question.ask)
