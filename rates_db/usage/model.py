"""What goes into the usage reader, and what comes out."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import Literal

from msgspec import Struct, field

from rates_db.base.errors import InputError
from rates_db.base.messages import Message
from rates_db.model.bills import Bill, Day
from rates_db.model.layout import DateOrder, DecimalMark, Layout

MOST_ROWS = 1_000_000
MOST_COLUMNS = 1000
MOST_CELLS = 10_000_000
ALL_METERS = "all"

DialFall = Literal["replaced", "rollover"]
ReadingStatus = Literal["", "estimated", "cancelled", "rebill", "forecast", "missed"]
Topic = Literal["unit", "meter", "date_order", "decimal", "columns", "dial_fall"]


class ReadingOptions(Struct, frozen=True):
    """What the user says about a file. Anything left out is taken from the file."""

    unit: str | None = None
    btu_factor: Decimal | None = None
    meter: str | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    columns: dict[int, str] = field(default_factory=dict)
    """The role of a column, by its index; "ignore" drops it."""
    dial_fall: DialFall | None = None
    """Why a meter's reading falls, when the use that a rollover implies is not ordinary."""
    layouts: tuple[Layout, ...] = ()
    """What has been said before of files with certain headings. The first that matches holds."""


class NeedsOption(InputError):
    """The file can be read once the user settles one of the options."""

    def __init__(
        self, topic: Topic, text: str, choices: Iterable[str] = (), columns: Iterable[int] = ()
    ) -> None:
        super().__init__(text)
        self.topic = topic
        self.choices = tuple(choices)
        self.columns = tuple(columns)
        """The index of each column that is in doubt."""


class NoUsage(InputError):
    """One sheet or member holds no gas usage. Another may."""


class NoGas(NoUsage):
    """It holds the usage of another fuel."""


class Reading(Struct, kw_only=True, gc=False):
    """One row's usage, with whatever it says of its period. Times are on the local clock."""

    row: int
    therms: Decimal | None
    """None for a row that only marks where a period ends or begins."""
    meter: str = ""
    start: datetime | None = None
    end: datetime | None = None
    day: datetime | None = None
    """A date that the file does not call a start or an end."""
    days: int | None = None
    exact_end: bool = False
    """Whether `end` is known to be the first moment after the period."""
    billed: Decimal | None = None
    has_unread_dollars: bool = False
    """Whether a cell of dollars could not be read, so that the rest are not the whole bill."""
    peak_day: Decimal | None = None
    btu_factor: Decimal | None = None
    """Therms per CCF, if the file or the user gave it."""
    status: ReadingStatus = ""
    delivered: Decimal | None = None
    price: Decimal | None = None
    critical: bool = False
    runs_on: bool = False
    """Whether no reading of the meter closed it, so that it is one bill with the next."""
    advance: Decimal | None = None
    """The therms between the two meter readings in its row, beside its stated usage."""
    fault: InputError | None = None
    """What keeps its meter from being read, and no other."""

    @property
    def when(self) -> datetime:
        return self.start or self.day or self.end or datetime.min


def with_usage(readings: Iterable[Reading]) -> list[Reading]:
    """The readings that give usage, oldest first."""
    return sorted((each for each in readings if each.therms is not None), key=lambda r: r.when)


class Skipped(Struct, frozen=True):
    row: int
    why: str
    """The end of a message key: "total", "other_fuel" and so on."""


class Found(Struct):
    """What one or more sources gave, before it is made into bills."""

    readings: list[Reading] = []
    skipped: list[Skipped] = []
    warnings: list[Message] = []
    customer: dict[str, str] = {}
    units: list[str] = []
    assumed_btu_factor: bool = False

    def add(self, other: "Found") -> None:
        self.readings += other.readings
        self.skipped += other.skipped
        self.warnings += other.warnings
        self.customer = other.customer | self.customer
        self.units += [unit for unit in other.units if unit not in self.units]
        self.assumed_btu_factor |= other.assumed_btu_factor


class MeterUsage(Struct, frozen=True):
    name: str
    records: int
    therms: Decimal
    bills: tuple[Bill, ...]
    days: tuple[Day, ...] = ()
    """Daily readings, kept when the file gives deliveries too."""
    warnings: tuple[Message, ...] = ()
    fault: InputError | None = None
    """Why it has no bills. It is raised only if this meter is wanted."""


class Usage(Struct, frozen=True):
    meters: tuple[MeterUsage, ...]
    chosen: MeterUsage | None
    """None while there are several meters and the user has not chosen."""
    meter_count: int
    """How many meters were added up to make `chosen`."""
    customer: dict[str, str]
    units: tuple[str, ...]
    assumed_btu_factor: Decimal | None
    skipped: tuple[Skipped, ...]
    warnings: tuple[Message, ...]
    month_totals: tuple[Bill, ...] = ()
    """The sum of each month's column, while no meter is chosen. It is shown, and never priced."""
