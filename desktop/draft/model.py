"""The records of a draft: a call as it is typed, right or wrong, so that none of it is lost.

Each mirrors a record of a case, but holds text where the case holds numbers and dates. An empty
field is unknown, never zero. A draft is never changed: `operations` makes a new one.
"""

import hashlib
from datetime import date

from msgspec import Struct, field, json
from msgspec.structs import replace

from rates_db.base.dates import Span, us_date
from rates_db.base.records import Answer
from rates_db.model.bills import Day
from rates_db.model.case import ANY_UTILITY
from rates_db.model.description import USUAL_USES
from rates_db.model.terms import Termination
from rates_db.usage.cells.dates import typed_date

Typed = str | tuple[str, ...]
"""What was typed in one field: text, or several numbers."""

CellKey = tuple[str, ...]
"""A cell's place in its row: ("therms",), or ("answers", NAME)."""

BUILDING_TERMS = (
    "mdcq",
    "sbs_capacity",
    "storage_balance",
    "excess_facilities",
    "fbs_quantity",
    "base_rate",
    "normal_therms",
    "termination",
    "fixed_amount",
    "term_start",
    "renewal_amount",
)
"""The terms that describe one building. A draft holds these only in its buildings."""

GRID_UNITS = ("therms", "ccf", "mcf", "dth", "oil", "propane")

OFFER_UNITS = {
    "therm": "$ a therm",
    "cents": "¢ a therm",
    "dth": "$ a Dth",
    "mcf": "$ an Mcf",
    "ccf": "$ a CCF",
}


class DraftRecord(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class CustomerDraft(DraftRecord, frozen=True):
    name: str = ""
    account: str = ""
    address: str = ""
    mailing_address: str = ""
    phone: str = ""
    kind: str = field(default="", name="class")
    utility: str = ANY_UTILITY
    current_rate: str = ""
    alternate_fuel: bool | None = None
    tax_exempt: bool | None = None
    past_due: bool | None = None
    left_transport_on: str = ""
    email: str = ""


class TermsDraft(DraftRecord, frozen=True):
    weather: str = ""
    weather_place: str = ""
    supply: str = ""
    amr: bool | None = None
    switches: str = ""
    program_year: str = ""
    mdcq: str = ""
    sbs_capacity: str = ""
    storage_balance: str = ""
    excess_facilities: str = ""
    fbs_quantity: str = ""
    base_rate: str = ""
    normal_therms: tuple[str, ...] = ()
    termination: Termination | None = None
    """Kept from a case file. No field of the window edits it."""
    paid: str = ""
    fixed_amount: str = ""
    term_start: str = ""
    renewal_amount: str = ""
    match_bills: bool | None = None


class OfferDraft(DraftRecord, frozen=True):
    price: Typed = ""
    unit: str = "therm"
    """What the price is for: one of OFFER_UNITS."""
    name: str = ""
    monthly_fee: str = ""
    months: str = ""
    exit_fee: str = ""
    then: str = ""


class MeterDraft(DraftRecord, frozen=True):
    capacity_cfh: str = ""


class BillRow(DraftRecord, frozen=True):
    """One row of the usage grid."""

    start: str = ""
    end: str = ""
    therms: str = ""
    """In the building's unit, or dollars after a $."""
    reading: str = ""
    """What the meter showed at the bill's end. `therms` is worked out from it as it is typed."""
    estimated: bool = False
    billed: str = ""
    peak_day: str = ""
    authorized: str = ""
    unauthorized: str = ""
    cash_out: str = ""
    fbs_therms: str = ""
    max_in_storage: str = ""
    requested_authorized: str = ""
    ofo_under: str = ""
    ofo_over: str = ""
    last_resort_days: str = ""
    btu_factor: str = ""
    answers: dict[str, Answer] = {}
    estimated_read: bool = False
    """It is typed and shown as an "e" after the usage."""

    @classmethod
    def covering(cls, start: date, end: date) -> "BillRow":
        return cls(us_date(start), us_date(end))

    def cell(self, key: CellKey) -> str:
        """The text that a cell of the row shows."""
        if key == ("therms",) and self.therms and self.estimated_read:
            return f"{self.therms}e"
        return str(self.answers.get(key[1], "")) if key[0] == "answers" else getattr(self, key[0])

    @property
    def span(self) -> Span | None:
        """The row's period, or None while either date is not one."""
        start, end = typed_date(self.start), typed_date(self.end)
        return (start, end) if start and end else None


class DescriptionDraft(DraftRecord, frozen=True):
    type: str = ""
    square_feet: str = ""
    built: str = ""
    people: str = ""
    uses: tuple[str, ...] = USUAL_USES
    degree_days: str = ""
    """Kept from a case file. The window goes by the place's weather."""


class BuildingDraft(DraftRecord, frozen=True):
    rows: tuple[BillRow, ...]
    name: str = ""
    address: str = ""
    account: str = ""
    meters: tuple[MeterDraft, ...] = (MeterDraft(),)
    terms: TermsDraft = TermsDraft()
    """What is empty here is as in the draft's own terms."""
    answers: dict[str, Answer] = {}
    unit: str = "therms"
    btu_factor: str = ""
    assumed_btu_factor: str = ""
    """The factor that the reader assumed when it converted a file's volumes."""
    dated: bool = False
    """Whether the grid shows read dates, and not months."""
    by_readings: bool = False
    """Whether the grid has a column of meter readings."""
    days: tuple[Day, ...] = ()
    """Daily readings from a file. They take the place of the rows."""
    total: str = ""
    """A year's usage, or its dollars after a $, for a caller with no bills."""
    billed_on: str = ""
    """The rate that dollars were billed on, if not the caller's current one."""
    shape: str = ""
    """The load shape to estimate the year by. Empty for no estimate."""
    through: str = ""
    """The estimated year's last month, from a case file. If empty it is the grid's last."""
    description: DescriptionDraft = DescriptionDraft()

    @property
    def is_described(self) -> bool:
        """Whether its description is what is priced. Bills or a total come before it."""
        has_both = bool(self.description.type and self.description.square_feet.strip())
        return has_both and not (self.has_bills or self.total.strip())

    @property
    def has_usage(self) -> bool:
        return self.has_bills or bool(self.total) or self.is_described

    @property
    def has_bills(self) -> bool:
        return bool(self.days) or any(row.therms for row in self.rows) or self.has_only_dollars

    @property
    def has_only_dollars(self) -> bool:
        """Whether the amounts billed are all that is known of the usage."""
        if self.days or self.total.strip() or any(row.therms.strip() for row in self.rows):
            return False
        return any(row.billed.strip() for row in self.rows)

    @property
    def last_span(self) -> Span | None:
        """The period of the last row that has both dates."""
        return next((row.span for row in reversed(self.rows) if row.span), None)


class PaperChoices(DraftRecord, frozen=True):
    """How the quote is to be printed."""

    language: str = "en"
    """The customer's language."""
    large_print: bool = False
    rate: str = ""
    every_line: bool = False


class Draft(DraftRecord, frozen=True):
    buildings: tuple[BuildingDraft, ...]
    """One at least. A caller with one building has just the one, with no name."""
    showing: int = 0
    """Which building the window shows."""
    customer: CustomerDraft = CustomerDraft()
    reason: str = "compare"
    """Why the caller called."""
    priced_on: str = ""
    terms: TermsDraft = TermsDraft()
    answers: dict[str, Answer] = {}
    """The answers to the catalog's questions, by name. A building's own lie over these."""
    factors: dict[str, Typed] = {}
    """Prices for this call alone, by the factor's name."""
    offers: tuple[OfferDraft, ...] = ()
    analysis: dict[str, Typed] = {}
    """The analyses' inputs, by their keys in a case."""
    pages: dict[str, bool] = {}
    """The analyses to add to the quote, by name."""
    paper: PaperChoices = PaperChoices()
    notes: tuple[str, ...] = ()
    """What the reader said of an imported file."""
    source: str = ""
    """How old the billing data is, if the caller was looked up."""
    quote: str = ""
    """The number of the quote that was last issued or reopened in this call."""
    sample: str = ""
    """For a sample caller, the draft's fingerprint when it was opened."""

    @property
    def building(self) -> BuildingDraft:
        """The building that is showing."""
        return self.buildings[self.showing]

    @property
    def has_usage(self) -> bool:
        return any(building.has_usage for building in self.buildings)

    @property
    def is_blank(self) -> bool:
        """Whether nothing is entered, apart from the reason, the utility, unit and months."""
        rows = tuple(BillRow(row.start, row.end) for row in self.building.rows)
        customer = CustomerDraft(utility=self.customer.utility)
        empty = BuildingDraft(rows, unit=self.building.unit)
        return self == Draft((empty,), customer=customer, reason=self.reason)

    @property
    def is_begun(self) -> bool:
        """Whether more than an account number has been entered. Opening a sample enters nothing."""
        if self.is_unchanged_sample:
            return False
        return not replace(self, customer=replace(self.customer, account="")).is_blank

    @property
    def fingerprint(self) -> str:
        """A hash of what is entered, without the view of it or a utility that policy may set."""
        customer = replace(self.customer, utility=ANY_UTILITY)
        entered = replace(self, customer=customer, reason="", showing=0, quote="", sample="")
        return hashlib.sha256(json.encode(entered)).hexdigest()

    @property
    def is_unchanged_sample(self) -> bool:
        return bool(self.sample) and self.sample == self.fingerprint
