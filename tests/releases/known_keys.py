"""The keys that a release's records accept, found from the release's own code.

At a release, `python -m tests.releases.known_keys` prints its file for `resources/releases`.
Tests run this file with the packages of each earlier release, so it imports nothing else of ours.
"""

from importlib import import_module
from typing import Literal, get_args, get_origin

import msgspec
import tomli_w

from rates_db import __version__, parse_case


def _parts(kind):
    """A type, and every type that it is made of."""
    yield kind
    if get_origin(kind) is not Literal:
        for part in get_args(kind):
            yield from _parts(part)


def _is_record(kind):
    return isinstance(kind, type) and issubclass(kind, msgspec.Struct)


def keys_of(record, found=None):
    """The keys of a record and of every record in it, as `Release.records` has them."""
    found = {} if found is None else found
    keys = found[record.__name__] = {}
    for field in msgspec.structs.fields(record):
        keys[field.encode_name] = True
        for part in _parts(field.type):
            if get_origin(part) is Literal:
                keys[field.encode_name] = list(get_args(part))
            elif _is_record(part):
                keys[field.encode_name] = part.__name__
                if part.__name__ not in found:
                    keys_of(part, found)
    return found


def known_keys():
    """What the release in use accepts."""
    case = type(parse_case({"usage": [{"month": "2024-01", "therms": 1}]}))
    if __version__ == "1.0.0":  # No later release writes its format of catalog.
        return {"records": keys_of(case)}
    publishing = import_module("rates_db.storage.catalog.publishing")
    records = keys_of(case) | keys_of(publishing.Publication)
    return {"catalog_format": publishing.FORMAT, "records": records}


if __name__ == "__main__":
    print("# What this release accepts, from tests/releases/known_keys.py. Never edit it.\n")
    print(tomli_w.dumps(known_keys()), end="")
