"""Finding one caller among a million: by number, and by name, address or phone."""

import json
import random
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from build_scripts.benchmarks.measure import Measurement, at_most, in_turns, seconds, shown
from desktop.exhibits.samples import sample_path
from desktop.window.finding import MOST_LISTED
from rates_db import load_case
from rates_db.model.case_file import case_data
from rates_db.storage import accounts

_MANY, _FEW = 1_000_000, 1000
_COMMON_WORDS = ("sample", "sample town in 46074", "s t", "sample zq", "sample st ave town")
"""The last is the hardest: half the accounts are on a St, and the other half on an Ave."""


def _details(number: int) -> dict[str, str]:
    """A made-up customer, among 300 first names, 20,000 last names and 2,000 streets."""
    chance = random.Random(number)
    street = f"Oak{chance.randrange(2000)} {chance.choice(('St', 'Ave'))}"
    return {
        "name": f"Sample First{chance.randrange(300)} Last{chance.randrange(20_000)}",
        "address": f"{chance.randrange(1, 9999)} {street}, Town, IN 46074",
        "phone": f"(317) {200 + number // 10_000}-{number % 10_000:04}",
    }


def _made_up(count: int) -> Iterator[accounts.Account]:
    diner = case_data(load_case(sample_path("diner")))
    for number in range(count):
        customer = _details(number)
        case = json.dumps(diner | {"customer": customer})
        yield accounts.Account(f"{number:09}", customer["name"], case)


def look_up(folder: Path) -> Iterator[Measurement]:
    """Each round asks for other accounts. The files are in the system's cache, as after a load."""
    chance = random.Random(5)
    places = {count: folder / f"accounts-{count}" for count in (_MANY, _FEW)}
    for count, place in places.items():
        accounts.write_accounts(place, _made_up(count), datetime.now(UTC))

    def by_number(count: int) -> float:
        return seconds(partial(accounts.look_up, places[count], f"{chance.randrange(count):09}"))

    def by_words(count: int, words: str) -> float:
        return seconds(partial(accounts.search, places[count], words, MOST_LISTED))

    def by_detail(count: int, key: str) -> Callable[[], float]:
        return lambda: by_words(count, _details(chance.randrange(count))[key])

    many, few = in_turns(2000, partial(by_number, _MANY), partial(by_number, _FEW))
    yield at_most("A look-up among a million accounts, against a thousand", many, few, 3)

    times = []
    for key in ("name", "address", "phone"):
        many, few = in_turns(100, by_detail(_MANY, key), by_detail(_FEW, key))
        times.append(many)
        what = f"A search by {key} among a million accounts, against a thousand"
        yield Measurement(what, shown(many), shown(few), f"{many / few:.1f}×", "", None)

    times += in_turns(5, *(partial(by_words, _MANY, words) for words in _COMMON_WORDS))
    what = f"The slowest of {len(times)} kinds of search among a million accounts"
    yield Measurement(what, shown(max(times)), "", "", "under 1 s", max(times) < 1)
