"""A Green Button feed's entries, sorted by their links into series of readings."""

from collections.abc import Iterator
from itertools import pairwise

from msgspec import Struct

from rates_db.usage.formats.feed import Feed, FeedEntry, Fields, IntervalBlock

_OF_A_KIND = (
    "uom",
    "powerOfTenMultiplier",
    "commodity",
    "accumulationBehaviour",
    "flowDirection",
    "dataQualifier",
)
_SLACK = 2 * 86_400
"""Seconds by which one bill may run into the next."""
_SUMMARY_FIELDS = {
    "start": "billingPeriod/start",
    "duration": "billingPeriod/duration",
    "cost": "billLastPeriod",
    "value": "overallConsumptionLastPeriod/value",
    "uom": "overallConsumptionLastPeriod/uom",
    "powerOfTenMultiplier": "overallConsumptionLastPeriod/powerOfTenMultiplier",
}
"""Each field of a reading, and where a UsageSummary has it."""


class Series(Struct):
    """Readings of one kind at one usage point."""

    point: FeedEntry
    name: str
    kind: Fields
    """The leaves of its ReadingType."""
    readings: list[Fields]


def interval_series(feed: Feed) -> list[Series]:
    """A series for each MeterReading. Those of one point that follow one another are joined."""
    owners, points = _Owners(feed, "MeterReading"), _Owners(feed, "UsagePoint")
    kinds = {link: kind for kind in feed.of("ReadingType") for link in kind.own[1:]}
    kinds |= {kind.own[0]: kind for kind in feed.of("ReadingType") if kind.own}
    only_kind = _shared_kind(feed.of("ReadingType"))
    by_owner: dict[int, Series] = {}
    for entry in (each for each in feed.entries if any(b.readings for b in each.blocks)):
        owner = owners.of(entry)
        if id(owner) not in by_owner:
            point = points.of(owner if owner.kind else entry)
            linked = [kinds[link] for link in owner.related if link in kinds]
            linked = [kind for kind in linked if kind.own[0] in owner.related] or linked
            names = (point.fields.get("title", ""), owner.fields.get("title", ""), *owner.own[:1])
            kind = _shared_kind(linked) if linked else only_kind
            by_owner[id(owner)] = Series(point, " / ".join(filter(None, names)), kind, [])
        series = by_owner[id(owner)]
        for block in entry.blocks:
            series.readings += _timed(block, series.kind)
    return _joined(list(by_owner.values()))


def _shared_kind(kinds: list[FeedEntry]) -> Fields:
    """The reading type, if there is only one or they are all alike."""
    alike = {tuple(map(kind.fields.get, _OF_A_KIND)) for kind in kinds}
    return kinds[0].fields if len(alike) == 1 else {}


def _timed(block: IntervalBlock, kind: Fields) -> Iterator[Fields]:
    """A block's readings, each with its times. One that has none is timed by its place."""
    start, length = block.interval.get("start", ""), kind.get("intervalLength", "")
    whole = block.interval.get("duration", "")
    if len(block.readings) == 1 and whole:
        length = whole
    for at, reading in enumerate(block.readings):
        if "start" in reading or not (_is_count(start) and _is_count(length)):
            yield reading if "duration" in reading else reading | {"duration": length}
        else:
            yield reading | {"start": str(int(start) + at * int(length)), "duration": length}


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdecimal() and len(text) < 19


def _joined(all_series: list[Series]) -> list[Series]:
    """The series, with those of one point and kind joined where they follow one another.

    Some utilities open a MeterReading for each bill. Two meters would have the same times.
    """
    groups: dict[tuple[object, ...], list[Series]] = {}
    for series in all_series:
        groups.setdefault((id(series.point), *map(series.kind.get, _OF_A_KIND)), []).append(series)
    joined = []
    for first, *others in groups.values():
        spans = sorted(_span(series) for series in (first, *others))
        if others and all(a[1] <= b[0] + _SLACK and a != b for a, b in pairwise(spans)):
            readings = [reading for series in (first, *others) for reading in series.readings]
            joined.append(Series(first.point, _name_of(first.point), first.kind, readings))
        else:
            joined += (first, *others)
    return joined


def _name_of(point: FeedEntry) -> str:
    return point.fields.get("title") or "".join(point.own[:1])


def _span(series: Series) -> tuple[int, int]:
    """The start of a series' first reading and the end of its last, in seconds."""
    times = []
    for reading in series.readings:
        start, length = reading.get("start", ""), reading["duration"]
        if _is_count(start) and _is_count(length):
            times.append((int(start), int(start) + int(length)))
    return (min(times)[0], max(times)[1]) if times else (0, 0)


def summary_series(feed: Feed) -> list[Series]:
    """Each usage point's bills, as readings. A bill may give its dollars and no usage."""
    points, by_point = _Owners(feed, "UsagePoint"), dict[int, Series]()
    for entry in (each for each in feed.of("UsageSummary") if "billingPeriod/start" in each.fields):
        point, fields = points.of(entry), entry.fields
        series = by_point.setdefault(id(point), Series(point, _name_of(point), {}, []))
        reading = {key: fields[name] for key, name in _SUMMARY_FIELDS.items() if name in fields}
        series.readings.append(reading | {f"quality {fields.get('qualityOfReading')}": ""})
        series.kind = {"commodity": fields["commodity"]} if "commodity" in fields else {}
        if "uom" in reading:
            series.kind["uom"] = reading["uom"]
    return list(by_point.values())


class _Owners:
    """Finds the entry of a kind that another belongs to: by its links, else the one before it."""

    def __init__(self, feed: Feed, kind: str) -> None:
        candidates = feed.of(kind)
        self.by_link = {link: entry for entry in candidates for link in entry.related + entry.own}
        self.nobody = owner = candidates[0] if candidates else FeedEntry()
        self.before = {}
        for entry in feed.entries:
            if entry.kind == kind:
                owner = entry
            self.before[id(entry)] = owner

    def of(self, entry: FeedEntry) -> FeedEntry:
        for link in sorted(entry.own, key=len, reverse=True):
            for path in (link.rsplit("/", cut)[0] for cut in range(3)):
                if path in self.by_link:
                    return self.by_link[path]
        return self.before.get(id(entry), self.nobody)
