"""From UTC to the meter's own clock, which decides the day that a reading falls on."""

from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

_US_ZONES = {
    -5: "America/New_York",
    -6: "America/Chicago",
    -7: "America/Denver",
    -8: "America/Los_Angeles",
    -9: "America/Anchorage",
}


def zone_of(offset_seconds: int, daylight_saving: bool) -> tzinfo:
    hours, rest = divmod(offset_seconds, 3600)
    if daylight_saving and not rest and hours in _US_ZONES:
        return ZoneInfo(_US_ZONES[hours])
    return timezone(timedelta(seconds=offset_seconds))


def guess_zone(first: datetime) -> tzinfo:
    """The US zone in which a file's first reading starts at midnight, else UTC."""
    zones = (ZoneInfo(name) for name in _US_ZONES.values())
    return next((zone for zone in zones if local(first, zone).hour == 0), UTC)


def local(utc: datetime, zone: tzinfo) -> datetime:
    return utc.replace(tzinfo=UTC).astimezone(zone).replace(tzinfo=None)
