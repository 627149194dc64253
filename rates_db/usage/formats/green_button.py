"""The gas readings in a Green Button (NAESB ESPI) feed."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta, tzinfo
from decimal import Decimal

from rates_db.base.errors import InputError, quoted
from rates_db.base.messages import message
from rates_db.base.money import cents
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.units import CCF_IN, UNITS, to_therms
from rates_db.usage.cells.clock import guess_zone, local, zone_of
from rates_db.usage.formats.feed import Feed, FeedEntry, Fields
from rates_db.usage.model import Found, NeedsOption, NoUsage, Reading, ReadingOptions, Skipped

_DAY_LONG = 23 * 3600

_UNITS = {  # ESPI's code: our unit, and the power of ten from one to the other
    "169": ("therms", 0),
    "132": ("btu", 0),
    "119": ("cf", 0),
    "120": ("cf", 0),
    "42": ("m3", 0),
    "167": ("m3", 0),
    "72": ("kwh", -3),
    "31": ("mj", -6),
}
_GAS_SERVICE, _GAS_COMMODITY, _WATT_HOURS = "1", "7", "72"
_SERVICES = {"0": "electricity", "2": "water"}
_ESTIMATED = ("8", "9")
_COST_POWER = -5


def read_feed(feed: Feed, options: ReadingOptions) -> Found:
    blocks = [entry for entry in feed.entries if entry.readings]
    if not blocks:
        raise NoUsage("It is XML, but holds no Green Button readings. Export the usage again.")
    found, others, row = Found(), set(), 1
    for (point, series, kind), readings in _series(feed, blocks):
        if fuel := _other_fuel(point.fields, kind.fields):
            others.add(fuel)
            found.skipped += [Skipped(row + n, "other_fuel") for n in range(len(readings))]
        else:
            title = point.fields.get("title", "")
            names = (title, series.fields.get("title", ""), *series.own[:1])
            meter = " / ".join(filter(None, names))
            found.add(_read_series(feed, kind.fields, readings, options, meter, row))
            found.customer |= {"address": title.strip(", ")} if re.match(r"\d+ \D", title) else {}
        row += len(readings)
    if not found.readings:
        raise NoUsage(f"It holds {' and '.join(sorted(others))} only, and no gas. Export the gas.")
    return found


def _series(
    feed: Feed, blocks: Sequence[FeedEntry]
) -> Iterator[tuple[tuple[FeedEntry, FeedEntry, FeedEntry], list[Fields]]]:
    """Readings grouped by meter reading, with its usage point and reading type."""
    owners = _Owners(feed, "MeterReading")
    points = _Owners(feed, "UsagePoint")
    kinds = feed.of("ReadingType")
    groups: dict[int, tuple[FeedEntry, list[Fields]]] = {}
    for block in blocks:
        series = owners.of(block)
        groups.setdefault(id(series), (series, []))[1].extend(block.readings)
    for series, readings in groups.values():
        linked = [kind for kind in kinds if set(kind.own[:1]) & set(series.related)]
        linked = linked or [kind for kind in kinds if set(kind.own) & set(series.related)]
        choices = linked or kinds
        alike = len({(k.fields.get("uom"), k.fields.get("powerOfTenMultiplier")) for k in choices})
        yield (points.of(series), series, choices[0] if alike == 1 else FeedEntry()), readings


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


def _other_fuel(point: Fields, kind: Fields) -> str | None:
    if service := point.get("kind"):
        return None if service == _GAS_SERVICE else _SERVICES.get(service, "another service")
    if kind.get("commodity", "0") != "0":
        return None if kind["commodity"] == _GAS_COMMODITY else "another service"
    return "electricity" if kind.get("uom") == _WATT_HOURS else None


def _number(fields: Fields, name: str, row: int) -> Decimal:
    text = fields.get(name, "")
    if not re.fullmatch(r"[-+]?\d{1,18}(\.\d{1,18})?", text, re.ASCII):
        raise InputError(f"Reading {row} has {quoted(text)} for its {name}. Download it again.")
    return Decimal(text)


def _instant(seconds: Decimal, row: int) -> datetime:
    if not 0 < seconds < 4_100_000_000:
        raise InputError(f"Reading {row} is not dated from 1970 to 2099. Download it again.")
    return datetime(1970, 1, 1) + timedelta(seconds=int(seconds))


def _read_series(
    feed: Feed,
    kind: Fields,
    readings: list[Fields],
    options: ReadingOptions,
    meter: str,
    first_row: int,
) -> Found:
    rows = list(enumerate(readings, start=first_row))
    starts = [_number(fields, "start", row) for row, fields in rows]
    unit, power = _UNITS.get(kind.get("uom", ""), (None, 0))
    if len(starts) > 2 and len(set(starts)) == 1:
        also = "" if unit else ", and it states no unit"
        raise InputError(
            f"All {len(starts)} readings start at the same instant, so it has no usable "
            f"dates{also}. "
            "Ask for another export, or type the bills."
        )
    if options.unit and options.unit != unit:
        unit, power = options.unit, 0
    if unit is None:
        raise NeedsOption(
            "unit", "It does not say what unit its readings are in. Say which.", UNITS
        )
    multiplier = _number({"powerOfTenMultiplier": "0"} | kind, "powerOfTenMultiplier", first_row)
    if abs(multiplier) > 12:
        raise InputError(f"Its readings are scaled by 10 to the {multiplier}. Download it again.")
    found = Found(units=[unit], assumed_btu_factor=unit in CCF_IN and not options.btu_factor)
    zone = _zone(feed)
    guessed = zone or guess_zone(_instant(min(starts), first_row))
    unzoned = False
    for (row, fields), start in zip(rows, starts, strict=True):
        length = _number({"duration": kind.get("intervalLength", "")} | fields, "duration", row)
        begins, ends = _instant(start, row), _instant(start + length, row)
        own_zone = _stated_zone(fields.get("timezone", "")) or zone
        if length < _DAY_LONG:
            unzoned |= own_zone is None
            begins = local(begins, own_zone or guessed)
            ends = begins + timedelta(seconds=int(length))
        else:
            begins, ends = _nearest_day(begins, own_zone), _nearest_day(ends, own_zone)
        quantity = _number(fields, "value", row).scaleb(int(multiplier) + power)
        cost = cents(_number(fields, "cost", row).scaleb(_COST_POWER)) if "cost" in fields else None
        found.readings.append(
            Reading(
                row=row,
                meter=meter,
                therms=to_therms(quantity, unit, options.btu_factor or USUAL_BTU_FACTOR),
                btu_factor=options.btu_factor,
                start=begins,
                end=ends,
                exact_end=True,
                billed=cost,
                status="estimated" if fields.get("quality") in _ESTIMATED else "",
            )
        )
    if unzoned:
        found.warnings.append(message("usage.zone_guessed", zone=str(guessed)))
    return found


def _zone(feed: Feed) -> tzinfo | None:
    for entry in feed.of("LocalTimeParameters"):
        if re.fullmatch(r"[-+]?[0-4]?\d{1,4}", offset := entry.fields.get("tzOffset", "")):
            return zone_of(int(offset), entry.fields.get("dstOffset", "0") != "0")
    return None


def _stated_zone(text: str) -> tzinfo | None:
    if not (match := re.fullmatch(r"([-+])([01]\d):?([0-5]\d)", text)):
        return None
    return zone_of(int(f"{match[1]}1") * (int(match[2]) * 3600 + int(match[3]) * 60), False)


def _nearest_day(utc: datetime, zone: tzinfo | None) -> datetime:
    """The day that a bill's edge stands for.

    Feeds put it at UTC midnight or at local midnight, give or take an hour for daylight saving.
    West of Greenwich both fall on the same UTC day.
    """
    moment = max(utc, local(utc, zone)) if zone else utc
    return (moment + timedelta(hours=3)).replace(hour=0, minute=0, second=0)
