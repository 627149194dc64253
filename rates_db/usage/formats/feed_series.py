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
_USED = "overallConsumptionLastPeriod"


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
        if (series := by_owner.get(id(owner))) is None:
            point = points.of(owner if owner.kind else entry)
            linked = [kinds[link] for link in owner.related if link in kinds]
            linked = [kind for kind in linked if kind.own[0] in owner.related] or linked
            names = (point.fields.get("title", ""), owner.fields.get("title", ""), *owner.own[:1])
            kind = _shared_kind(linked) if linked else only_kind
            series = by_owner[id(owner)] = Series(point, " / ".join(filter(None, names)), kind, [])
        for block in entry.blocks:
            series.readings += _timed(block, series.kind)
    return _joined(list(by_owner.values()))


def _shared_kind(kinds: list[FeedEntry]) -> Fields:
    """The reading type, if there is only one or they are all alike."""
    alike = {tuple(map(kind.fields.get, _OF_A_KIND)) for kind in kinds}
    return kinds[0].fields if len(alike) == 1 else {}


def _timed(block: IntervalBlock, kind: Fields) -> Iterator[Fields]:
    """Its readings. One with no timePeriod has its place in the block's own interval."""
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
    """Some utilities open a MeterReading for each bill. Two meters would have the same times."""
    groups: dict[tuple[object, ...], list[Series]] = {}
    for series in all_series:
        groups.setdefault((id(series.point), *map(series.kind.get, _OF_A_KIND)), []).append(series)
    joined = []
    for first, *others in groups.values():
        spans = sorted(_span(series) for series in (first, *others))
        if others and all(a[1] <= b[0] + _SLACK and a != b for a, b in pairwise(spans)):
            name = first.point.fields.get("title") or "".join(first.point.own[:1])
            readings = [reading for series in (first, *others) for reading in series.readings]
            joined.append(Series(first.point, name, first.kind, readings))
        else:
            joined += (first, *others)
    return joined


def _span(series: Series) -> tuple[int, int]:
    times = [
        (int(start), int(start) + int(length))
        for reading in series.readings
        if _is_count(start := reading.get("start", "")) and _is_count(length := reading["duration"])
    ]
    return (min(times)[0], max(times)[1]) if times else (0, 0)


def summary_series(feed: Feed) -> list[Series]:
    """Each usage point's bills, as readings. A bill may give its dollars and no usage."""
    points, by_point = _Owners(feed, "UsagePoint"), dict[int, Series]()
    for entry in (each for each in feed.of("UsageSummary") if "billingPeriod/start" in each.fields):
        point, fields = points.of(entry), entry.fields
        name = point.fields.get("title") or "".join(point.own[:1])
        series = by_point.setdefault(id(point), Series(point, name, {}, []))
        names = {
            "start": "billingPeriod/start",
            "duration": "billingPeriod/duration",
            "cost": "billLastPeriod",
            **{key: f"{_USED}/{key}" for key in ("value", "uom", "powerOfTenMultiplier")},
        }
        reading = {key: fields[name] for key, name in names.items() if name in fields}
        series.readings.append(reading | {f"quality {fields.get('qualityOfReading')}": ""})
        series.kind = {key: fields[key] for key in ("commodity",) if key in fields}
        series.kind |= {key: reading[key] for key in ("uom",) if key in reading}
    return list(by_point.values())


class _Owners:
    """Finds the entry of a kind that another belongs to: by its links, else the one before it."""

    def __init__(self, feed: Feed, kind: str) -> None:
        candidates = feed.of(kind)
        self.by_link = {link: entry for entry in candidates for link in entry.related + entry.own}
        self.nobody = owner = candidates[0] if candidates else FeedEntry()
        self.before = {}
        for entry in feed.entries:
            owner = entry if entry.kind == kind else owner
            self.before[id(entry)] = owner

    def of(self, entry: FeedEntry) -> FeedEntry:
        for link in sorted(entry.own, key=len, reverse=True):
            for path in (link.rsplit("/", cut)[0] for cut in range(3)):
                if path in self.by_link:
                    return self.by_link[path]
        return self.before.get(id(entry), self.nobody)
