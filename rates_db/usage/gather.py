"""The readings in all of a file's sheets, sections and feeds."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from msgspec.structs import replace

from rates_db.base.errors import InputError
from rates_db.base.messages import message
from rates_db.base.progress import Progress
from rates_db.usage.formats.feed import Feed
from rates_db.usage.formats.green_button import read_feed
from rates_db.usage.formats.recognize import Source
from rates_db.usage.model import Found, NeedsOption, NoGas, NoUsage, ReadingOptions
from rates_db.usage.tables.layout import name_above, sections_of
from rates_db.usage.tables.readings import read_section
from rates_db.usage.tables.section import DATE_ROLES, Section, facts_in
from rates_db.usage.tables.table import SourceTable

_NO_TABLE = (
    "No table of dates and usage was found in it. It needs a column of dates or months and a "
    "column of usage."
)
_YEAR = re.compile(r"(?<!\d)([CF]Y ?)?20\d\d(?!\d)")
_CUSTOMER = ("name", "account", "address", "phone")


def gather(sources: Sequence[Source], options: ReadingOptions, progress: Progress) -> Found:
    """Every part with gas in it. When there are several, each is named so as not to be merged."""
    hidden = [each for each in sources if isinstance(each, SourceTable) and each.is_hidden]
    shown = [each for each in sources if not (isinstance(each, SourceTable) and each.is_hidden)]
    found, parts, refusals = Found(), list[tuple[str, Found]](), list[InputError]()
    found.warnings += [message("usage.hidden", name=each.name) for each in hidden if each.rows]
    for name, source, piece in _pieces(shown, options):
        try:
            parts.append((name, _read(source, piece, options, progress)))
        except NoUsage as refusal:
            refusals.append(refusal)
            if name and isinstance(refusal, NoGas):
                found.warnings.append(message("usage.not_gas", name=name))
        except InputError as error:
            if not (isinstance(error, NeedsOption) and error.topic == "columns"):
                if len(sources) > 1:
                    error.problems = tuple(p.under(f"{source.name}, ") for p in error.problems)
                raise
            is_dated = isinstance(piece, Section) and any(map(piece.places_of, DATE_ROLES))
            refusals.insert(0 if is_dated else len(refusals), error)
            if is_dated and isinstance(piece, Section) and piece.rows:
                where = {"name": name, "row": piece.rows[0][0]}
                found.warnings.append(
                    message(f"usage.unread_{'part' if name else 'rows'}", **where)
                )
    if not parts:
        advice = " Unhide the sheet that has them." if hidden else ""
        raise refusals[0] if refusals else InputError(_NO_TABLE + advice)
    parts = _years_joined(parts, found)
    are_several = len({name for name, _ in parts}) > 1
    for name, part in parts:
        for reading in part.readings if are_several else ():
            reading.meter = " / ".join(filter(None, (name, reading.meter)))
        found.add(part)
    found.customer = {
        key: text
        for key, text in found.customer.items()
        if all(part.customer.get(key, text) == text for _, part in parts)
    }
    return found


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


def _pieces(
    sources: Sequence[Source], options: ReadingOptions
) -> Iterator[tuple[str, Source, Feed | Section]]:
    """Each feed and section, with its name. A section with no name continues the one before."""
    for source in sources:
        if isinstance(source, Feed):
            yield source.name, source, source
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
            yield " / ".join(filter(None, (source.name, own))), source, section


def _read(
    source: Source, piece: Feed | Section, options: ReadingOptions, progress: Progress
) -> Found:
    if isinstance(piece, Feed):
        return read_feed(piece, options)
    delimiter = source.delimiter if isinstance(source, SourceTable) else ""
    found = read_section(piece, delimiter, options, date.today(), progress)
    facts = facts_in(piece.preamble)
    found.customer = {key: facts[key] for key in _CUSTOMER if key in facts}
    found.warnings += piece.notes()
    if piece.unused:
        found.warnings.append(message("usage.unused", names=piece.unused, count=len(piece.unused)))
    return found
