"""The gas readings in a Green Button (NAESB ESPI) feed."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta, tzinfo
from decimal import Decimal
from itertools import pairwise

from rates_db.base.errors import InputError, quoted
from rates_db.base.messages import Message, message
from rates_db.base.money import ONE, ZERO, cents
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.units import CCF_IN, UNITS, to_therms
from rates_db.usage.bills.dials import Dial, usage_from_dials
from rates_db.usage.cells.clock import guess_zone, local, zone_of
from rates_db.usage.cells.units import Measure
from rates_db.usage.formats.feed import Feed, Fields
from rates_db.usage.formats.feed_series import Series, interval_series, summary_series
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
_GAS_SERVICE, _GAS_COMMODITY, _WATT_HOURS, _THERMS = "1", "7", "72", "169"
_PROPANE = "8"
_SERVICES = {"0": "electricity", "2": "water"}
_COST_POWER = -5

# The codes of ESPI's AccumulationKind, FlowDirectionKind, DataQualifierKind and QualityOfReading.
_CUMULATIVE = ("1", "2", "3", "9")
_OF_USE = {
    "accumulationBehaviour": (("0", "4", *_CUMULATIVE), "momentary values"),
    "flowDirection": (("0", "1", "4", "20"), "gas that flowed to the utility"),
    "dataQualifier": (("0", "12", "26"), "maximums, minimums or means"),
}
"""For each property of a reading type, the codes that mean use, and what any other code means."""
_ESTIMATED = ("8", "9", "10")
_NOT_METERED = ("12", "15")
"""A forecast, and a figure that is adjusted for the weather."""


def read_feed(feed: Feed, options: ReadingOptions) -> Found:
    """A feed's gas readings, with its bills' dollars and a note of what was skipped."""
    intervals, summaries = interval_series(feed), summary_series(feed)
    if not intervals and not summaries:
        raise NoUsage("It is XML, but holds no Green Button readings. Export the usage again.")
    found, others, row, zone = Found(), set[str](), 1, _zone(feed)
    read: dict[int, list[Reading]] = {}
    for series, is_summary in (*((s, False) for s in intervals), *((s, True) for s in summaries)):
        own = read.setdefault(id(series.point), [])
        other_fuel, not_use = _other_fuel(series.point.fields, series.kind), _not_use(series.kind)
        if is_summary and own:
            found.warnings += _add_dollars(own, series, zone, row)
        elif other_fuel or not_use:
            others.add(other_fuel or not_use)
            why = "other_fuel" if other_fuel else "not_use"
            found.skipped += [Skipped(row + n, why) for n in range(len(series.readings))]
        else:
            part = _read_series(series, zone, options, row)
            own += part.readings
            found.add(part)
            title = series.point.fields.get("title", "")
            if re.match(r"\d+ \D", title):
                found.customer["address"] = title.strip(", ")
        row += len(series.readings)
    if not found.readings:
        held = " and ".join(sorted(others)) or "forecasts or dollars"
        raise NoUsage(f"It holds {held} only, and no gas usage. Export the gas that was used.")
    return found


def _other_fuel(point: Fields, kind: Fields) -> str:
    """The name of the service that a series measures, or empty text if that is gas."""
    commodity, service = kind.get("commodity", "0"), point.get("kind")
    if commodity == _GAS_COMMODITY and kind.get("uom") == _THERMS:
        return ""  # Some feeds put every meter under one electric usage point.
    if service and service != _GAS_SERVICE:
        return _SERVICES.get(service, "another service")
    if commodity not in ("0", _GAS_COMMODITY):
        is_mislabeled = service and kind.get("uom") == _THERMS and commodity != _PROPANE
        return "" if is_mislabeled else "another service"
    is_electric = kind.get("uom") == _WATT_HOURS and not service and commodity == "0"
    return "electricity" if is_electric else ""


def _not_use(kind: Fields) -> str:
    """What a reading type measures, or empty text if that is the gas that was used."""
    for key, (codes, other) in _OF_USE.items():
        if kind.get(key, "0") not in codes:
            return other
    return ""


def _number(fields: Fields, name: str, row: int) -> Decimal:
    text = fields.get(name, "")
    if not re.fullmatch(r"[-+]?\d{1,18}(\.\d{1,18})?", text, re.ASCII):
        raise InputError(f"Reading {row} has {quoted(text)} for its {name}. Download it again.")
    return Decimal(text)


def _instant(seconds: Decimal, row: int) -> datetime:
    if not 0 < seconds < 4_100_000_000:
        raise InputError(f"Reading {row} is not dated from 1970 to 2099. Download it again.")
    return datetime(1970, 1, 1) + timedelta(seconds=int(seconds))


def _check_starts(starts: Sequence[Decimal], kind: Fields) -> None:
    if len(starts) > 2 and len(set(starts)) == 1:
        also = "" if kind.get("uom") in _UNITS else ", and it states no unit"
        raise InputError(
            f"All {len(starts)} readings start at the same instant, so it has no usable "
            f"dates{also}. Ask for another export, or type the bills."
        )


def _read_series(
    series: Series, zone: tzinfo | None, options: ReadingOptions, first_row: int
) -> Found:
    """One series' readings in therms, numbered from `first_row`."""
    rows, found = list(enumerate(series.readings, start=first_row)), Found()
    starts = [_number(fields, "start", row) for row, fields in rows]
    _check_starts(starts, series.kind)
    guessed, factor = zone or guess_zone(_instant(min(starts), first_row)), options.btu_factor
    dials = []
    for row, fields in rows:
        qualities = [key.split()[1] for key in fields if key.startswith("quality ")]
        qualities = qualities or [series.kind.get("defaultQuality", "")]
        if "value" not in fields or set(qualities) & set(_NOT_METERED):
            found.skipped.append(Skipped(row, "not_use" if "value" in fields else "no_usage"))
            continue
        kind = series.kind | fields if "uom" in fields else series.kind
        unit, power = _measure(kind, options, row)
        if unit not in found.units:
            found.units.append(unit)
        start, end, is_unzoned = _period(fields, zone, guessed, row)
        if is_unzoned and not found.warnings:
            found.warnings.append(message("usage.zone_guessed", zone=str(guessed)))
        quantity = _number(fields, "value", row)
        reading = Reading(
            row=row,
            meter=series.name,
            therms=to_therms(quantity.scaleb(power), unit, factor or USUAL_BTU_FACTOR),
            btu_factor=factor,
            start=start,
            end=end,
            exact_end=True,
            billed=_dollars(fields, row),
            status="estimated" if set(qualities) & set(_ESTIMATED) else "",
        )
        found.readings.append(reading)
        if series.kind.get("accumulationBehaviour") in _CUMULATIVE:
            scale = ONE.scaleb(power)
            dials.append(Dial(reading, quantity, None, scale, unit, factor or USUAL_BTU_FACTOR))
    found.assumed_btu_factor = not factor and any(unit in CCF_IN for unit in found.units)
    if dials:
        found.warnings += _use_from_dials(dials, options)
    if not any(reading.billed for reading in found.readings):
        for reading in found.readings:
            reading.billed = None
    return found


def _measure(kind: Fields, options: ReadingOptions, row: int) -> tuple[str, int]:
    """The unit of a reading, and the power of ten that its value is to be multiplied by."""
    unit, power = _UNITS.get(kind.get("uom", ""), (None, 0))
    stated = int(_number({"powerOfTenMultiplier": "0"} | kind, "powerOfTenMultiplier", row))
    if abs(stated) > 12:
        raise InputError(f"Its readings are scaled by 10 to the {stated}. Download it again.")
    named = Measure(unit, power + stated).named()
    if options.unit and options.unit != named.unit:
        return options.unit, stated + (power if options.unit == unit else 0)
    if named.unit is None:
        raise NeedsOption(
            "unit", "It does not say what unit its readings are in. Say which.", UNITS
        )
    return named.unit, named.power


def _period(
    fields: Fields, zone: tzinfo | None, guessed: tzinfo, row: int
) -> tuple[datetime, datetime, bool]:
    """A reading's start and end on the local clock, and whether that clock had to be guessed."""
    start, length = _number(fields, "start", row), _number(fields, "duration", row)
    begins, ends = _instant(start, row), _instant(start + length, row)
    zone = _stated_zone(fields.get("timezone", "")) or zone
    if length >= _DAY_LONG:
        return _nearest_day(begins, zone), _nearest_day(ends, zone), False
    begins = local(begins, zone or guessed)
    return begins, begins + timedelta(seconds=int(length)), zone is None


def _dollars(fields: Fields, row: int) -> Decimal | None:
    return cents(_number(fields, "cost", row).scaleb(_COST_POWER)) if "cost" in fields else None


def _use_from_dials(dials: Sequence[Dial], options: ReadingOptions) -> list[Message]:
    """Turn cumulative readings into use, and return the warnings.

    Some feeds call a bill's own use cumulative. Readings that often fall are left as they are.
    """
    shown = [dial.shown or 0 for dial in sorted(dials, key=lambda dial: dial.reading.when)]
    falls = sum(later < earlier for earlier, later in pairwise(shown))
    if falls > 1 and falls * 8 > len(shown):
        return [message("usage.not_cumulative")]
    for dial in dials:
        dial.reading.therms = None
    return usage_from_dials(dials, options.dial_fall)


def _add_dollars(
    readings: Sequence[Reading], bills: Series, zone: tzinfo | None, row: int
) -> list[Message]:
    """Give each reading the dollars of the bill for the same days, to within two at each end."""
    by_start, unmatched = {reading.when: reading for reading in readings}, ZERO
    for fields in bills.readings:
        dollars = _dollars(fields, row)
        if not dollars:
            continue
        start, end, _ = _period(fields, zone, UTC, row)
        near = (by_start.get(start + timedelta(days)) for days in (0, 1, -1, 2, -2))
        same = [r for r in near if r and r.end and abs(r.end - end) <= timedelta(2)]
        if same:
            same[0].billed = dollars
        else:
            unmatched += dollars
    return [message("usage.dollars_left_out", dollars=unmatched)] if unmatched else []


def _zone(feed: Feed) -> tzinfo | None:
    for entry in feed.of("LocalTimeParameters"):
        offset = entry.fields.get("tzOffset", "")
        if re.fullmatch(r"[-+]?[0-4]?\d{1,4}", offset):
            return zone_of(int(offset), entry.fields.get("dstOffset", "0") != "0")
    return None


def _stated_zone(text: str) -> tzinfo | None:
    """The time zone of an offset such as "-0500"."""
    match = re.fullmatch(r"([-+])([01]\d):?([0-5]\d)", text)
    if not match:
        return None
    sign, hours, minutes = match.groups()
    seconds = int(hours) * 3600 + int(minutes) * 60
    return zone_of(-seconds if sign == "-" else seconds, False)


def _nearest_day(utc: datetime, zone: tzinfo | None) -> datetime:
    """The day that a bill's edge stands for.

    Feeds put it at UTC midnight or at local midnight, give or take an hour for daylight saving.
    West of Greenwich both fall on the same UTC day.
    """
    moment = max(utc, local(utc, zone)) if zone else utc
    return (moment + timedelta(hours=3)).replace(hour=0, minute=0, second=0)
