"""A building as a caller describes it, for a year's use where there are no bills."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Literal, get_args

from rates_db.base.errors import Problem
from rates_db.base.records import Record, Within

HomeType = Literal["detached", "attached", "apartment 2-4", "apartment 5+", "mobile"]
BuildingType = Literal[
    HomeType, "restaurant", "office", "retail", "grocery", "school", "worship", "warehouse",
    "refrigerated warehouse", "service", "lodging", "clinic", "hospital", "nursing home",
    "assembly", "public safety", "laboratory", "enclosed mall", "vacant", "other",
]  # fmt: skip
"""The kinds of home, and the activities of other buildings, as the EIA's surveys have them."""
Use = Literal["heat", "water", "cooking", "dryer"]
SquareFeet = Annotated[Decimal, Within(50, 5_000_000)]

HOME_TYPES: tuple[HomeType, ...] = get_args(HomeType)
USUAL_USES: tuple[Use, ...] = ("heat", "water")
LARGEST_HOME = 20_000


class Description(Record, frozen=True):
    type: BuildingType
    square_feet: SquareFeet
    """Of a home, the heated area. Of an apartment, the one unit's."""
    built: Annotated[int, Within(1600, 2099)] | None = None
    people: Annotated[int, Within(1, 100_000)] | None = None
    uses: tuple[Use, ...] = USUAL_USES
    degree_days: Annotated[Decimal, Within(0, 20_000)] | None = None
    """A year's. By default the place's normal."""

    @property
    def is_home(self) -> bool:
        return self.type in HOME_TYPES

    def faults(self) -> Iterator[Problem]:
        if not self.uses:
            text = "Name at least one use of gas: heat, water, cooking or dryer."
            yield Problem(("uses",), text)
        elif not self.is_home and set(self.uses) == {"dryer"}:
            text = "There is no figure for a business's dryers alone. Give a yearly total."
            yield Problem(("uses",), text)
        if self.is_home and self.square_feet > LARGEST_HOME:
            text = f"One home has up to {LARGEST_HOME:,} square feet. Check the area and the type."
            yield Problem(("square_feet",), text)
        if self.is_home and (self.people or 0) > 20:
            yield Problem(("people",), "One home has up to 20 people. Check the number.")
