"""A Green Button feed's XML as plain entries, within limits."""

from xml.parsers import expat

from msgspec import Struct

from rates_db.base.errors import InputError
from rates_db.base.progress import Progress

MOST_DEPTH = 40
_CHUNK = 1 << 18
_KINDS = ("UsagePoint", "MeterReading", "ReadingType", "IntervalBlock", "LocalTimeParameters")
_RESOURCES = {kind: kind for kind in _KINDS} | dict.fromkeys(
    ("UsageSummary", "ElectricPowerUsageSummary"), "UsageSummary"
)


Fields = dict[str, str]


class IntervalBlock(Struct):
    interval: Fields = {}
    """The `start` and `duration` of all its readings."""
    readings: list[Fields] = []


class FeedEntry(Struct):
    """One Atom entry: its links, and its resource's leaves, as "name" and as "parent/name"."""

    kind: str = ""
    fields: Fields = {}
    own: list[str] = []
    related: list[str] = []
    blocks: list[IntervalBlock] = []


class Feed(Struct, frozen=True):
    entries: list[FeedEntry]
    name: str = ""

    def of(self, kind: str) -> list[FeedEntry]:
        return [entry for entry in self.entries if entry.kind == kind]


class _Collector:
    """The XML parser's handlers, which gather a feed's entries."""

    def __init__(self) -> None:
        self.entries = [FeedEntry()]
        self.reading: Fields | None = None
        self.open: list[str] = []
        self.text: list[str] = []

    def start(self, tag: str, attributes: Fields) -> None:
        name, entry = tag.rpartition(":")[2], self.entries[-1]
        self.open.append(name)
        if len(self.open) > MOST_DEPTH:
            raise InputError(f"Its XML is nested over {MOST_DEPTH} deep, so is not Green Button.")
        self.text.clear()
        if name == "IntervalReading":
            self.reading = {}
            if not entry.blocks:
                entry.blocks.append(IntervalBlock())
            entry.blocks[-1].readings.append(self.reading)
        elif name == "entry":
            self.entries.append(FeedEntry())
        elif name == "link":
            address = attributes.get("href", "").rstrip("/")
            links = entry.related if attributes.get("rel") == "related" else entry.own
            if address:
                links.append(address)
        elif name in _RESOURCES:
            entry.kind = entry.kind or _RESOURCES[name]
            if name == "IntervalBlock":
                entry.blocks.append(IntervalBlock())

    def end(self, tag: str) -> None:
        name, entry = self.open.pop(), self.entries[-1]
        text = "".join(self.text).strip()
        if name == "IntervalReading":
            self.reading = None
        elif text:
            parent = self.open[-1] if self.open else ""
            if self.reading is None and parent == "interval" and entry.blocks:
                entry.blocks[-1].interval[name] = text
            elif self.reading is None:
                entry.fields.setdefault(name, text)
                entry.fields.setdefault(f"{parent}/{name}", text)
            else:  # A reading may have several qualities.
                self.reading.setdefault(f"quality {text}" if name == "quality" else name, text)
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
