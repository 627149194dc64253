"""The readings in all of a file's sheets, sections and feeds."""

import re
import sys
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.errors import InputError
from rates_db.base.messages import Message, message
from rates_db.base.progress import Progress
from rates_db.usage.formats.feed import Feed
from rates_db.usage.formats.green_button import read_feed
from rates_db.usage.formats.recognize import Source
from rates_db.usage.model import Found, NeedsOption, NoGas, NoUsage, ReadingOptions
from rates_db.usage.tables.layout import name_above, sections_of, under_named_months
from rates_db.usage.tables.readings import SectionReader
from rates_db.usage.tables.section import DATE_ROLES, Section, facts_in
from rates_db.usage.tables.table import SourceTable, drained

_NO_TABLE = (
    "No table of dates and usage was found in it. It needs a column of dates or months and a "
    "column of usage."
)
_YEAR = re.compile(r"(?<!\d)([CF]Y ?)?20\d\d(?!\d)")
_CUSTOMER = ("name", "account", "address", "phone")


class _Piece(Struct, frozen=True):
    """A feed or a section, which is read by itself."""

    name: str
    content: Feed | Section
    source_name: str
    delimiter: str = ""


class Pieces(Struct, frozen=True):
    """A file, laid out for reading. Reading empties it, so that no row is held twice."""

    shown: list[_Piece]
    hidden: list[Message]
    """A note for each hidden sheet that has rows."""
    has_hidden: bool
    has_several_sources: bool
    has_named_months: bool
    """Whether it is one table, with a row for each meter under headings like "AUG ccf"."""


def pieces_of(sources: Sequence[Source], options: ReadingOptions) -> Pieces:
    hidden = [each for each in sources if isinstance(each, SourceTable) and each.is_hidden]
    shown = [each for each in sources if not (isinstance(each, SourceTable) and each.is_hidden)]
    notes = [message("usage.hidden", name=each.name) for each in hidden if each.rows]
    only = sources[0] if len(sources) == 1 else None
    has_named_months = isinstance(only, SourceTable) and under_named_months(only) is not None
    pieces = list(_each_piece(shown, options))
    return Pieces(pieces, notes, bool(hidden), len(sources) > 1, has_named_months)


def gather(pieces: Pieces, options: ReadingOptions, progress: Progress) -> Found:
    """Every part with gas in it. When there are several, each is named so as not to be merged."""
    found = Found(warnings=list(pieces.hidden))
    parts = _read_each(pieces, options, progress, found.warnings)
    parts = _years_joined(parts, found)
    are_several = len({name for name, _ in parts}) > 1
    for name, part in parts:
        for reading in part.readings if are_several else ():
            reading.meter = sys.intern(" / ".join(filter(None, (name, reading.meter))))
        found.add(part)
    found.customer = {
        key: text
        for key, text in found.customer.items()
        if all(part.customer.get(key, text) == text for _, part in parts)
    }
    return found


def _read_each(
    pieces: Pieces, options: ReadingOptions, progress: Progress, warnings: list[Message]
) -> list[tuple[str, Found]]:
    """The name and readings of each piece that has gas, or InputError if none has."""
    parts, refusals = list[tuple[str, Found]](), list[InputError]()
    for piece in pieces.shown:
        if_unread = _unread_notes(piece)
        try:
            parts.append((piece.name, _read(piece, options, progress)))
        except NoUsage as refusal:
            refusals.append(refusal)
            if piece.name and isinstance(refusal, NoGas):
                warnings.append(message("usage.not_gas", name=piece.name))
        except InputError as error:
            if not (isinstance(error, NeedsOption) and error.topic == "columns"):
                if pieces.has_several_sources:
                    place = f"{piece.source_name}, "
                    error.problems = tuple(problem.under(place) for problem in error.problems)
                raise
            refusals.insert(0 if _is_dated(piece.content) else len(refusals), error)
            warnings += if_unread
    if not parts:
        advice = " Unhide the sheet that has them." if pieces.has_hidden else ""
        raise refusals[0] if refusals else InputError(_NO_TABLE + advice)
    return parts


def _is_dated(content: Feed | Section) -> bool:
    return isinstance(content, Section) and any(map(content.places_of, DATE_ROLES))


def _unread_notes(piece: _Piece) -> list[Message]:
    """What to say if a piece's columns are not understood. Only dated rows are a loss."""
    section = piece.content
    if not (isinstance(section, Section) and section.rows and _is_dated(section)):
        return []
    key = "usage.unread_part" if piece.name else "usage.unread_rows"
    return [message(key, name=piece.name, row=section.rows[0][0])]


def _years_joined(parts: list[tuple[str, Found]], found: Found) -> list[tuple[str, Found]]:
    """The parts, under one name where their names differ only by a year and their dates differ."""
    alike: dict[str, list[int]] = {}
    for at, (name, part) in enumerate(parts):
        if part.readings and _YEAR.search(name):
            alike.setdefault(" ".join(_YEAR.sub("", name).strip(" /").split()), []).append(at)
    joined = list(parts)
    for rest, places in alike.items():
        dates = [[reading.when for reading in parts[at][1].readings] for at in places]
        spans = sorted((min(own), max(own)) for own in dates)
        if len(places) > 1 and all(earlier[1] < later[0] for earlier, later in pairwise(spans)):
            names = tuple(parts[at][0] for at in places)
            found.warnings.append(message("usage.years_joined", names=names))
            for at in places:
                joined[at] = (rest, parts[at][1])
    return joined


def _each_piece(sources: Sequence[Source], options: ReadingOptions) -> Iterator[_Piece]:
    """Each feed and section, with its name. A section with no name continues the one before."""
    for source in sources:
        if isinstance(source, Feed):
            yield _Piece(source.name, source, source.name)
            continue
        sections, own = sections_of(source, options), ""
        for section in sections:
            facts = facts_in(section.preamble)
            if len(sections) > 1:
                own = name_above(section.preamble) or own
            else:
                own = " / ".join(facts[key] for key in ("account", "meter") if key in facts)
            if len(sources) > 1:  # A sheet's name may give its fuel or its unit, as a title does.
                section = replace(section, preamble=[(0, [source.name]), *section.preamble])
            name = " / ".join(filter(None, (source.name, own)))
            own_rows = replace(section, rows=list(section.rows))
            yield _Piece(name, own_rows, source.name, source.delimiter)


def _read(piece: _Piece, options: ReadingOptions, progress: Progress) -> Found:
    if isinstance(piece.content, Feed):
        return read_feed(piece.content, options)
    section = piece.content
    reader = SectionReader(section, piece.delimiter, options, date.today())
    found = reader.read(drained(section.rows), progress)
    facts = facts_in(section.preamble)
    found.customer = {key: facts[key] for key in _CUSTOMER if key in facts}
    found.warnings += section.notes()
    if section.unused:
        unused = section.unused
        found.warnings.append(message("usage.unused", names=unused, count=len(unused)))
    return found
