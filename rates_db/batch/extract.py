"""An extract's layout, and its rows dealt out by account into buckets on disk."""

import marshal
import re
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.delimited import Row
from rates_db.base.errors import InputError
from rates_db.base.progress import Progress
from rates_db.batch.address import ADDRESS_PARTS, STREETS, with_parts_placed
from rates_db.model.layout import IGNORE
from rates_db.model.question import Question
from rates_db.model.units import UNITS
from rates_db.usage.cells.dates import parse_stamp, proven_order
from rates_db.usage.cells.numbers import proven_mark
from rates_db.usage.cells.units import unit_in
from rates_db.usage.cells.words import words_of
from rates_db.usage.model import NeedsOption, ReadingOptions
from rates_db.usage.tables.across import by_month, has_months, stacked
from rates_db.usage.tables.headings import is_header
from rates_db.usage.tables.layout import MOST_PREAMBLE, laid_out
from rates_db.usage.tables.readings import with_remembered
from rates_db.usage.tables.reshape import with_unit_lines
from rates_db.usage.tables.section import Block, Section, stated_measure
from rates_db.usage.tables.table import RowStream

BUCKET_BYTES = 250_000
MOST_BUCKETS = 500
"""The most buckets. Each is an open file when the results are merged."""

_BUFFERED_ROWS = 30_000
_SAMPLE_ROWS = 500
_MOST_EVIDENCE = 20_000

DETAILS = {
    "account": r"(customer )?(account|acct)( (number|no|num|id|#))?",
    "name": r"((customer|account|business) )?name|customer",
    "class": r"((customer|rate) )?class|customer type",
    "utility": r"utility",
    "current_rate": r"(current )?(rate|tariff)( (code|schedule))?",
    "alternate_fuel": r"(alternate|alt|backup) fuel",
    "tax_exempt": r"(tax )?exempt",
    "past_due": r"past due",
    "left_transport_on": r"left transport( on)?",
    "supply": r"supply( type| source)?|gas from",
    "supplier_price": r"supplier( s)? (gas )?(price|rate)"
    r"( (in|per|an?|usd|dollars|cents?|c|/|\$|therms?|dth|dekatherm|mmbtu|ccf|mcf))*",
    "fixed_amount": r"fixed (bill |monthly )?amount( \$| usd)?",
    "term_start": r"term (start|began)( date| month)?",
    **STREETS,
    **ADDRESS_PARTS,
    "phone": r"(tele)?phone( number)?",
    "email": r"e ?mail( address)?",
    "language": r"(preferred )?language",
    "capacity_cfh": r"(meter )?capacity( cfh)?",
}
"""The columns that are about the account rather than a bill, by their usual headings."""

_ROUNDED = re.compile(r"\d+([.,]\d+E\+?|E\+)\d+", re.IGNORECASE)


def is_rounded(number: str) -> bool:
    """Whether a number is as a spreadsheet shortens a long one, such as 1.23457E+11."""
    return bool(_ROUNDED.fullmatch(number))


class Extract(Struct, frozen=True):
    """Everything that a worker needs to read any account's rows."""

    section: Section
    """The preamble and the columns, with no rows."""
    details: dict[str, int]
    delimiter: str
    options: ReadingOptions

    @property
    def unused(self) -> list[str]:
        """The headings of the columns that nothing is read from."""
        columns = (
            c for at, c in enumerate(self.section.columns) if at not in self.details.values()
        )
        return [column.heading for column in columns if column.role == IGNORE and column.heading]


def _details_in(header: Sequence[str], questions: Iterable[Question] = ()) -> dict[str, int]:
    """The column of each detail, and of each question whose name or label heads one."""
    words = [words_of(heading) for heading in header]
    asked = {
        each.name: "|".join(re.escape(words_of(name)) for name in (each.name, each.label))
        for each in questions
    }
    found = {
        key: [at for at, heading in enumerate(words) if re.fullmatch(pattern, heading)]
        for key, pattern in (asked | DETAILS).items()
    }
    return with_parts_placed({key: places[0] for key, places in found.items() if places})


def lay_out(
    stream: RowStream, options: ReadingOptions, questions: Iterable[Question]
) -> tuple[Extract, Iterator[Row]]:
    """Find the header. Returns the layout and the rows below it."""
    preamble: list[Row] = []

    def is_explained(header: Sequence[str]) -> bool:
        return bool(options.columns) or any(each.matches(header) for each in options.layouts)

    for number, header in islice(stream.rows, MOST_PREAMBLE):
        across = has_months(header)
        is_headings = across or is_header(header) or (is_explained(header) and len(header) > 2)
        if is_headings and "account" in _details_in(header):
            break
        preamble.append((number, header))
    else:
        raise InputError(
            "No header was found with an account, dates and usage. "
            "It needs columns such as account, start, end (or month) and therms."
        )
    first = header
    rows: Iterator[Row] = (row for row in stream.rows if row[1] != first)
    block = Block(preamble, header, list(islice(rows, _SAMPLE_ROWS)))
    if across:
        block, rows = stacked(block), by_month(first, rows)
    block = with_unit_lines(block)
    details, sample = _details_in(block.header, questions), block.rows
    section = laid_out(block, options, [*details.values()])
    options = with_remembered(options, section)
    _check_whole(section, options)
    extract = Extract(replace(section, rows=[]), details, stream.delimiter, options)
    return extract, chain(sample, rows)


def _check_whole(section: Section, options: ReadingOptions) -> None:
    """Stop the batch on a doubt about the whole extract, so that not every account fails on it."""
    if section.question:
        raise section.question
    wanted = section.quantities
    if not wanted:
        raise NeedsOption("columns", "It is not clear which column holds the usage. Say which.")
    cells = (row[wanted[0]] for _, row in section.rows if len(row) > wanted[0])
    in_column = section.columns[wanted[0]].measure.unit or section.places_of("unit")
    stated = stated_measure(section.preamble).unit
    if not (options.unit or in_column or stated or any(map(unit_in, cells))):
        raise NeedsOption("unit", "It does not state a unit. Say what unit the usage is in.", UNITS)


def deal(
    extract: Extract, rows: Iterator[Row], size: int, folder: Path, progress: Progress
) -> tuple[Extract, list[Path]]:
    """Write the rows to buckets so that each account is whole in one.

    Returns the extract with any date order and decimal mark that its columns prove.
    """
    count = min(MOST_BUCKETS, size // BUCKET_BYTES + 1)
    paths = [folder / f"{at}.rows" for at in range(count)]
    columns = extract.section.columns
    dated = [at for at, c in enumerate(columns) if c.role in ("start", "end", "date", "bill_date")]
    numeric = [at for at, c in enumerate(columns) if c.role in ("usage", "reading", "billed")]
    dates, numbers = set[str](), set[str]()
    rows_done = bytes_done = 0
    while chunk := list(islice(rows, _BUFFERED_ROWS)):
        _append_to_buckets(chunk, rows_done, extract, paths)
        _add_evidence(dates, chunk, dated)
        _add_evidence(numbers, chunk, numeric)
        rows_done += len(chunk)
        _, first_cells = chunk[0]
        bytes_done += len(chunk) * (sum(map(len, first_cells)) + len(columns))
        progress(min(bytes_done, size), size)
    options = extract.options
    settled = replace(
        options,
        date_order=options.date_order or proven_order(filter(None, map(parse_stamp, dates))),
        decimal=options.decimal or proven_mark(sorted(numbers)),
    )
    return replace(extract, options=settled), [path for path in paths if path.exists()]


def _append_to_buckets(rows: list[Row], first: int, extract: Extract, paths: list[Path]) -> None:
    """Write each row, at its full width and with its place from `first`, to its account's file."""
    account, width = extract.details["account"], len(extract.section.columns)
    buckets: list[list[tuple[int, int, list[str]]]] = [[] for _ in paths]
    for order, (number, cells) in enumerate(rows, start=first):
        if len(cells) < width:
            cells += [""] * (width - len(cells))
        checksum = zlib.crc32(cells[account].encode(errors="replace"))
        buckets[checksum % len(paths)].append((order, number, cells))
    for path, bucket in zip(paths, buckets, strict=True):
        if bucket:
            data = marshal.dumps(bucket)
            with path.open("ab") as file:
                file.write(len(data).to_bytes(8) + data)


def _add_evidence(seen: set[str], rows: list[Row], places: list[int]) -> None:
    """Add the cells of some columns that may prove a date order or a decimal mark."""
    if len(seen) < _MOST_EVIDENCE:
        written = {cells[at] for at in places for _, cells in rows}
        seen.update(cell for cell in written if not cell.isdigit())


def accounts_in(bucket: Path, details: Mapping[str, int]) -> Iterator[tuple[int, list[Row]]]:
    """Each account's rows, with the place of its first in the extract.

    A rounded number may stand for several accounts, so its rows are parted by name.
    """
    accounts: dict[tuple[str, str], tuple[int, list[Row]]] = {}
    with bucket.open("rb") as file:
        while length := int.from_bytes(file.read(8)):
            for order, number, cells in marshal.loads(file.read(length)):
                account, name = cells[details["account"]], ""
                if "name" in details and is_rounded(account):
                    name = cells[details["name"]]
                accounts.setdefault((account, name), (order, []))[1].append((number, cells))
    return iter(accounts.values())
