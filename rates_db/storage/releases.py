"""The keys that each earlier release accepts. Its desks share our files, and refuse any other key.

Each release's keys are a file in `resources/releases`. A key that is not in the file is new to
that release, so adding a key to a record needs no change here.
"""

from functools import cache
from typing import Any

import msgspec

import resources

Holds = bool | str | list[str]
"""What a key holds: the name of a record, one of a list of choices, or True for any other value."""


class Release(msgspec.Struct, frozen=True):
    records: dict[str, dict[str, Holds]]
    """The keys of a case, of a publication and of each record in them, by the record's name."""
    catalog_format: int | None = None
    """The format of its publications. None for release 1.0, whose format is no longer written."""

    def known_part(self, record: str, data: Any) -> Any:
        """A record's data, or a list of such, without the keys and choices that are new to it."""
        if isinstance(data, list):
            return [self.known_part(record, each) for each in data]
        keys, known = self.records[record], {}
        for key, value in data.items():
            holds = keys.get(key)
            if isinstance(holds, str):
                known[key] = self.known_part(holds, value)
            elif holds is True or (isinstance(holds, list) and _is_among(value, holds)):
                known[key] = value
        return known

    def knows(self, record: str, data: Any) -> bool:
        """Whether it accepts every key and choice in a record's data."""
        return bool(self.known_part(record, data) == data)


def _is_among(value: Any, choices: list[str]) -> bool:
    chosen = value if isinstance(value, list) else [value]
    return all(each in choices for each in chosen)


@cache
def releases() -> tuple[Release, ...]:
    """The earlier releases, oldest first."""
    files = (resources.FOLDER / "releases").glob("*.toml")
    in_order = sorted(files, key=lambda path: [int(part) for part in path.stem.split(".")])
    return tuple(msgspec.toml.decode(path.read_bytes(), type=Release) for path in in_order)
