"""The states, as the EIA and NOAA name them."""

from typing import NamedTuple

from rates_db.base.errors import InputError, unknown

_IN_NOAAS_ORDER = """
AL Alabama, AZ Arizona, AR Arkansas, CA California, CO Colorado, CT Connecticut, DE Delaware,
FL Florida, GA Georgia, ID Idaho, IL Illinois, IN Indiana, IA Iowa, KS Kansas, KY Kentucky,
LA Louisiana, ME Maine, MD Maryland, MA Massachusetts, MI Michigan, MN Minnesota,
MS Mississippi, MO Missouri, MT Montana, NE Nebraska, NV Nevada, NH New Hampshire,
NJ New Jersey, NM New Mexico, NY New York, NC North Carolina, ND North Dakota, OH Ohio,
OK Oklahoma, OR Oregon, PA Pennsylvania, RI Rhode Island, SC South Carolina, SD South Dakota,
TN Tennessee, TX Texas, UT Utah, VT Vermont, VA Virginia, WA Washington, WV West Virginia,
WI Wisconsin, WY Wyoming, HI Hawaii, AK Alaska, DC District of Columbia
"""


class State(NamedTuple):
    postal: str
    name: str
    number: int
    """Its code in NOAA's statewide files, which have none for the District of Columbia."""

    @property
    def place(self) -> str:
        """Its name as a place of the catalog's degree days."""
        return self.name.lower().replace(" ", "_")


STATES = tuple(
    State(entry.strip()[:2], entry.strip()[3:], number)
    for number, entry in enumerate(_IN_NOAAS_ORDER.split(","), start=1)
)


def state_called(name: str) -> State:
    for state in STATES:
        if name.strip().lower() in (state.postal.lower(), state.name.lower(), state.place):
            return state
    raise InputError(unknown(name, "state", (state.name for state in STATES)))
