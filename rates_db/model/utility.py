"""A gas utility, which files rates."""

from rates_db.base.records import Record


class Utility(Record, frozen=True):
    code: str
    name: str
    short_name: str
    weather_place: str
