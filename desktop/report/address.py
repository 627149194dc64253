"""An address, however it was typed, as the lines of an envelope."""

import re

from reportlab.lib.utils import simpleSplit

from desktop.report.text import REGULAR, printable, width_of
from rates_db.base.errors import InputError

_USUAL_LINES, _MOST_LINES = 3, 4

_STATES = (
    "A[AEKLPRSZ]|C[AOT]|D[CE]|FL|G[AU]|HI|I[ADLN]|K[SY]|LA|M[ADEINOPST]|N[CDEHJMVY]|O[HKR]|P[AR]|"
    "RI|S[CD]|T[NX]|UT|V[AIT]|W[AIVY]|Ind|Ill|Alabama|Alaska|Arizona|Arkansas|California|Colorado|"
    "Connecticut|Delaware|District of Columbia|Florida|Georgia|Hawaii|Idaho|Illinois|Indiana|Iowa|"
    "Kansas|Kentucky|Louisiana|Maine|Maryland|Massachusetts|Michigan|Minnesota|Mississippi|"
    "Missouri|Montana|Nebraska|Nevada|New Hampshire|New Jersey|New Mexico|New York|North Carolina|"
    "North Dakota|Ohio|Oklahoma|Oregon|Pennsylvania|Puerto Rico|Rhode Island|South Carolina|"
    "South Dakota|Tennessee|Texas|Utah|Vermont|Virginia|Washington|West Virginia|Wisconsin|Wyoming"
)
_HOME_COUNTRY = re.compile(r",? (U\.?S\.?(A\.?)?|United States( of America)?)$", re.IGNORECASE)
_STATE_AND_ZIP = re.compile(
    rf"(,? (?P<state>({_STATES})\.?))?(,? (?P<zip>\d{{5}}([- ]?\d{{4}})?))?$", re.IGNORECASE
)
_UNIT = r"(#|(apt|apartment|suite|ste|unit|lot|floor|room|bldg)\b\.?) ?#?[\w-]+"
_STREET_END = re.compile(
    r"\b(box \d+|(st|street|ave|avenue|rd|road|dr|drive|ln|lane|blvd|boulevard|ct|court|way|pl|"
    rf"place|pkwy|parkway|cir|circle|pike|trail)\.?( [NS]?[EW]| [NS])?)( {_UNIT})? ",
    re.IGNORECASE,
)
_FOREIGN_CODE = re.compile(r"([A-Z]{2} )?[A-Z]\d[A-Z] ?\d[A-Z]\d")
"""A Canadian province and postal code, which share their town's line."""


def address_lines(name: str, address: str, size: float, width: float) -> list[str]:
    """The name and the address on as few lines as show in a window. A long name is cut short."""

    def wrapped(text: str) -> list[str]:
        return [line for line in simpleSplit(text, REGULAR, size, width) if line]

    name = " ".join(printable(name).split())
    lines = wrapped("\n".join(postal_lines(printable(address))))
    if len(lines) >= _MOST_LINES:
        raise InputError("The address is too long to show in an envelope's window. Shorten it.")
    if len(lines) + len(wrapped(name)) > _USUAL_LINES:
        while width_of(name, REGULAR, size) > width:
            name = f"{name[:-2].rstrip()}…"
    return [*wrapped(name), *lines]


def postal_lines(address: str) -> list[str]:
    """The street's line, the line of the town, state and ZIP, and any foreign country's."""
    parts = [" ".join(part.split()) for part in re.split("[,\n]", address) if part.strip()]
    lines = _domestic_lines(_HOME_COUNTRY.sub("", ", ".join(parts)))
    if lines:
        return lines
    if "\n" in address.strip():
        parts = [line.strip(" ,") for line in address.split("\n") if line.strip(" ,")]
    for at in range(len(parts) - 1, 1, -1):
        if _FOREIGN_CODE.fullmatch(parts[at]):
            parts[at - 1 : at + 1] = [f"{parts[at - 1]}, {parts[at]}"]
    apart = 2 if len(parts) > 2 and not re.search(r"\d", parts[-1]) else 1
    return [line for line in (", ".join(parts[:-apart]), *parts[-apart:]) if line]


def _domestic_lines(address: str) -> list[str]:
    """The two lines of an address that ends in a state or a ZIP, or none if it shows no town."""
    ending = _STATE_AND_ZIP.search(address)
    if not ending or not ending[0]:
        return []
    before = address[: ending.start()]
    street, _, town = before.rpartition(", ")
    if re.search(r"\d", town):  # No comma parts the town from the street or the apartment.
        ends = [*_STREET_END.finditer(town)] or [*re.finditer(f"(?i)^{_UNIT} ", town)]
        if len(ends) != 1:
            return []
        town = town[ends[0].end() :]
        street = before.removesuffix(town).strip()
    if re.search(r"\d", town) or not street:
        return []
    if ending["state"]:
        town += f", {ending['state']}"
    if ending["zip"]:
        town += f" {ending['zip']}"
    return [street, town]
