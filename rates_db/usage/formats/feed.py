"""A Green Button feed's XML as plain entries, within limits."""

from xml.parsers import expat

from msgspec import Struct

from rates_db.base.errors import InputError
from rates_db.base.progress import Progress

MOST_DEPTH = 40
_CHUNK = 1 << 18
_RESOURCES = ("UsagePoint", "MeterReading", "ReadingType", "IntervalBlock", "LocalTimeParameters")


Fields = dict[str, str]


class FeedEntry(Struct):
    """One Atom entry: its links, and the leaves of its resource by their bare names."""

    kind: str = ""
    fields: Fields = {}
    own: list[str] = []
    related: list[str] = []
    readings: list[Fields] = []


class Feed(Struct, frozen=True):
    entries: list[FeedEntry]
    name: str = ""

    def of(self, kind: str) -> list[FeedEntry]:
        return [entry for entry in self.entries if entry.kind == kind]


class _Collector:
    def __init__(self) -> None:
        self.entries = [FeedEntry()]
        self.reading: Fields | None = None
        self.depth = 0
        self.text: list[str] = []

    def start(self, tag: str, attributes: Fields) -> None:
        self.depth += 1
        if self.depth > MOST_DEPTH:
            raise InputError(f"Its XML is nested over {MOST_DEPTH} deep, so is not Green Button.")
        self.text.clear()
        name, entry = tag.rpartition(":")[2], self.entries[-1]
        if name == "IntervalReading":
            self.reading = {}
            entry.readings.append(self.reading)
        elif name == "entry":
            self.entries.append(FeedEntry())
        elif name == "link" and (address := attributes.get("href", "").rstrip("/")):
            (entry.related if attributes.get("rel") == "related" else entry.own).append(address)
        elif name in _RESOURCES and not entry.kind:
            entry.kind = name

    def end(self, tag: str) -> None:
        self.depth -= 1
        name = tag.rpartition(":")[2]
        if name == "IntervalReading":
            self.reading = None
        elif text := "".join(self.text).strip():
            (self.entries[-1].fields if self.reading is None else self.reading).setdefault(
                name, text
            )
        self.text.clear()


def parse_feed(text: str, progress: Progress) -> Feed:
    def refuse_entities(*_: object) -> None:
        raise InputError("It declares a document type or XML entities; Green Button has neither.")

    collector = _Collector()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse_entities
    parser.StartElementHandler = collector.start
    parser.EndElementHandler = collector.end
    parser.CharacterDataHandler = collector.text.append
    try:
        for start in range(0, len(text), _CHUNK):
            progress(start, len(text))
            parser.Parse(text[start : start + _CHUNK], start + _CHUNK >= len(text))
    except expat.ExpatError as error:
        raise InputError(f"Its XML is damaged ({error}). Download it again.") from None
    return Feed(collector.entries)
