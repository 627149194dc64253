"""An input of a form, as it is declared. `window/forms` makes every form's controls from these."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, get_args

from msgspec import Struct
from msgspec.structs import replace

from desktop.text.wording import Wording
from rates_db.base.errors import Place
from rates_db.model.case import Reason

if TYPE_CHECKING:
    from rates_db.pricing.rates.result import RateResult

Choices = Sequence[tuple[object, str]]
"""Each value, and its name on the screen."""

Kind = Literal[
    "text", "number", "numbers", "price", "prices", "percent", "percent_off", "date", "month",
    "choice", "find", "rate", "bill", "some", "flag", "record", "line", "rows",
]  # fmt: skip
"""Those up to "month" are typed, and a price may be in cents. Of the rest:

- choice: one of its choices. find: the same, by typing part of a name. some: any of them.
- rate, bill: one of the call's rates, or of its bills. flag: a check box, named by its hint.
- record: a form of its parts. line: its parts side by side. rows: a list of its one part.
"""

YES_OR_NO: Choices = ((True, "Yes"), (False, "No"))
LANGUAGES: Choices = (("en", "English"), ("es", "Spanish"))
BILLING_UNITS: Choices = (("therms", "therms"), ("ccf", "CCF"), ("mcf", "Mcf"), ("dth", "Dth"))
USES: Choices = (
    ("heat", "Heat"),
    ("water", "Hot water"),
    ("cooking", "Cooking"),
    ("dryer", "Dryer"),
)
BUILDING_TYPES: Choices = (
    ("detached", "House"),
    ("attached", "Townhouse or duplex"),
    ("apartment 2-4", "Apartment, 2 to 4 units"),
    ("apartment 5+", "Apartment, 5 or more units"),
    ("mobile", "Mobile home"),
    ("restaurant", "Restaurant"),
    ("office", "Office"),
    ("retail", "Store"),
    ("grocery", "Grocery"),
    ("school", "School"),
    ("worship", "Place of worship"),
    ("warehouse", "Warehouse"),
    ("refrigerated warehouse", "Warehouse, refrigerated"),
    ("service", "Repair or service shop"),
    ("lodging", "Hotel or dormitory"),
    ("clinic", "Clinic"),
    ("hospital", "Hospital"),
    ("nursing home", "Nursing home"),
    ("assembly", "Theater, gym or hall"),
    ("public safety", "Fire or police station"),
    ("laboratory", "Laboratory"),
    ("enclosed mall", "Mall, enclosed"),
    ("vacant", "Vacant building"),
    ("other", "Other business"),
)


class Input(Struct, frozen=True):
    key: str
    label: str
    kind: Kind = "text"
    hint: str | Callable[[], str] = ""
    """What it says while it is empty. A function gives a hint that changes with the call."""
    unit: str = ""
    choices: Choices | Callable[[], Choices] = ()
    about: str = ""
    """Its label's tooltip."""
    parts: Sequence[Input] = ()
    columns: int = 2
    """How many check boxes stand side by side."""
    control: Callable[[Any], Any] | None = None
    """What makes its control from its value, where no kind will do."""
    is_rare: bool = False
    """Whether it waits behind More, or behind All options."""
    holder: Place = ()
    """Where in a call's draft its key is."""
    reasons: tuple[Reason, ...] = get_args(Reason)
    """The reasons for a call under which it is on the first screen."""
    applies: Callable[[RateResult], object] | None = None
    """Whether it bears on a rate that the caller might take. None if it always does."""
    of_gas: Literal["price", "use"] | None = None
    """Set if a case holds it by the therm or in therms, and it is typed in the utility's unit.

    Its label and its unit may then name that unit, as `{each}`, `{many}` or `{title}`.
    """

    @property
    def place(self) -> Place:
        return (*self.holder, self.key)

    @property
    def caption(self) -> str:
        """Its label with its unit, such as "Storage, therms"."""
        return f"{self.label}, {self.unit}" if self.unit else self.label

    def worded(self, say: Wording) -> Input:
        """The input, with a utility's unit in its label."""
        if not self.of_gas:
            return self
        label, unit = self.label, self.unit
        for form in ("each", "many", "title"):
            name, word = f"{{{form}}}", say.unit_word(form)
            label, unit = label.replace(name, word), unit.replace(name, word)
        return replace(self, label=label, unit=unit)

    def hint_now(self) -> str:
        return self.hint() if callable(self.hint) else self.hint

    def choices_now(self) -> Choices:
        return self.choices() if callable(self.choices) else self.choices


def held_in(holder: Place, *inputs: Input) -> list[Input]:
    """The inputs, as keys of one part of a call's draft."""
    return [replace(each, holder=holder) for each in inputs]


def rarely(inputs: Iterable[Input]) -> list[Input]:
    return [replace(each, is_rare=True) for each in inputs]
