"""The controls that say when a charge applies: a question or a circumstance, and its answer."""

from functools import partial
from typing import Any, get_args

from desktop.text.inputs import YES_OR_NO
from desktop.window.forms.controls import Control, Group, OneOf, Rows, SomeOf, TextBox, call_it
from desktop.window.widgets import basics
from rates_db.model.case import CustomerClass
from rates_db.model.catalog import Catalog
from rates_db.model.question import Question
from rates_db.model.tariff import CLASS, USAGE_CLASS, needs_of

CLASSES = [(kind, kind.capitalize()) for kind in get_args(CustomerClass)]
_CIRCUMSTANCES = {
    CLASS: "Customer type",
    "company_gas": "Gas is from the utility",
    "supplier_gas": "Gas is from a supplier",
    "taxable": "The customer pays tax",
    "first_year": "It is a fixed bill's first year",
    "amr": "Automated reading",
    "yearly_over": "A year's therms are over",
    "yearly_up_to": "A year's therms are up to",
}


def _questions(catalog: Catalog) -> dict[str, str]:
    """The questions that a caller answers once, those that an analyst added first."""
    asked = [each for each in reversed(catalog.questions.values()) if not each.per_bill]
    return {each.name: each.label for each in asked}


def answer_control(value: Any, question: Question | None, is_number: bool = False) -> Control:
    if is_number or (question and question.type == "number"):
        return TextBox(value, "number")
    choices = [(each, each) for each in question.choices] if question else []
    return OneOf(value, choices or YES_OR_NO)


class _Answer(Group):
    """A question or circumstance, and the answer that it must have. Its value is that pair."""

    def __init__(self, value: Any, catalog: Catalog, names: dict[str, str]) -> None:
        super().__init__()
        name, answer = value or (None, None)
        self._catalog = catalog
        self.name = OneOf(name or None, [(None, "Choose…"), *names.items()])
        self.name.changed.connect(self._switch)
        self.answer = self._control(answer)
        self._line = basics.row(self.name, self.answer)
        self._line.setStretch(0, 2)
        self.setLayout(self._line)
        self.setFocusProxy(self.name)

    def _control(self, answer: Any) -> Control:
        name = self.name.value()
        question = self._catalog.questions.get(name)
        control: Control
        if name == CLASS and (question is None or isinstance(answer, list)):
            control = SomeOf(answer, CLASSES, columns=1)
        else:
            control = answer_control(answer, question, name in USAGE_CLASS)
        call_it(control, "Its answer")
        control.changed.connect(self.changed)
        return control

    def _switch(self) -> None:
        self.answer.hide()
        self.answer.deleteLater()
        self.answer = self._control(None)
        self._line.addWidget(self.answer)
        basics.tab_in_order(self.window())
        self.changed.emit()

    def value(self) -> Any:
        answer = self.answer.value()
        return self.name.value() or "", "" if answer is None else answer


class When(Rows):
    """A charge's `when`: the answers that must all hold."""

    def __init__(self, value: Any, catalog: Catalog) -> None:
        self._given = value
        make = partial(_Answer, catalog=catalog, names=_questions(catalog) | _CIRCUMSTANCES)
        super().__init__([*needs_of(value).items()], make, "Add a requirement")

    def value(self) -> Any:
        needs = dict(super().value())
        return self._given if needs == needs_of(self._given) else needs


class RequiredAnswer(_Answer):
    """A test's `question` and `is`."""

    def __init__(self, test: dict[str, Any], catalog: Catalog) -> None:
        super().__init__((test.get("question"), test.get("is")), catalog, _questions(catalog))

    def value(self) -> Any:
        return dict(zip(("question", "is"), super().value(), strict=True))
