"""Three desks and two analysts on one share, through random work and random accidents."""

import random
import shutil
import sqlite3
from contextlib import closing, suppress
from datetime import date
from decimal import Decimal

import pytest

from desktop.services import upkeep
from desktop.services.desk import Desk
from rates_db import InputError
from rates_db.storage.catalog import edits
from rates_db.storage.catalog.merging import Conflicts
from rates_db.storage.quotes.quote_file import decode
from tests.helpers import files_in, issue

DESKS, ANALYSTS = ("desk 1", "desk 2", "desk 3"), ("analyst 1", "analyst 2")
EVERYONE = (*DESKS, *ANALYSTS)
ACTIONS = {
    "quote": 6,
    "sync": 5,
    "edit": 3,
    "publish": 3,
    "delete": 2,
    "harm_a_desk": 3,
    "harm_the_share": 2,
    "lose_one_database": 1,
    "remember": 3,
    "put_back": 2,
    "empty_the_share": 1,
}


def column(path, query):
    with suppress(sqlite3.DatabaseError), closing(sqlite3.connect(path)) as db:
        return [value for (value,) in db.execute(query)]
    return []


class Fleet:
    def __init__(self, root, share, seed):
        self.root, self.share, self.chance = root, share, random.Random(seed)
        self.issued = {}
        """Every quote, by its number."""
        self.published = {}
        """The bytes of every publication, with the version of its catalog."""
        self.earlier = []

    def desk(self, names=EVERYONE):
        return Desk(self.root / self.chance.choice(names))

    def step(self):
        (action,) = self.chance.choices(list(ACTIONS), list(ACTIONS.values()))
        with suppress(InputError):  # A desk that needs a restore refuses some work, and says so.
            getattr(self, action)()

    def quote(self):
        desk = self.desk(DESKS)
        quote = issue(desk, f"Sample {len(self.issued)}")
        assert quote.heading.number not in self.issued
        self.issued[quote.heading.number] = quote
        if self.chance.random() < 0.6:
            upkeep.trade_quotes(desk, 60)

    def sync(self):
        desk = self.desk()
        upkeep.take_catalog(desk, 60)
        upkeep.trade_quotes(desk, 60)

    def edit(self):
        store = self.desk(ANALYSTS).shelf.editable(draft=True)
        factor = self.chance.choice(("gas_price", "nicor.tsa"))
        value = Decimal(self.chance.randrange(30, 60)) / 100
        entry = edits.factor_value(store.catalog(), factor, value, date(2024, 1, 1), "Test", None)
        store.add(entry, "Sample Analyst", "Test")

    def publish(self):
        shelf = self.desk(ANALYSTS).shelf
        shelf.take()
        try:
            shelf.refresh_draft()
        except Conflicts:
            shelf.refresh_draft([self.chance.choice(("mine", "theirs"))])
        version = shelf.editable(draft=True).catalog().version
        number = shelf.publish(self.share, "Sample Analyst").number
        self.published[(self.share / f"catalog/{number:06}/catalog.json").read_bytes()] = version

    def delete(self):
        desk = self.desk(DESKS)
        if found := sorted(desk.quotes.search(), key=lambda heading: heading.issued_at):
            desk.delete_quotes([self.chance.choice(found)])

    def harm(self, paths):
        if not paths:
            return
        path = self.chance.choice(sorted(paths, key=lambda each: each.stat().st_mtime_ns))
        content = path.read_bytes()
        if harmed := self.chance.choice(
            ([b""], [content[:-4096]], [b"x" * 200 + content[200:]], [])
        ):
            path.write_bytes(*harmed)
        else:
            path.unlink()

    def harm_a_desk(self):
        home = self.root / self.chance.choice(EVERYONE)
        self.harm(list(home.glob("*.sqlite")) if self.chance.random() < 0.6 else files_in(home))

    def harm_the_share(self):
        self.harm(files_in(self.share))

    def lose_one_database(self):
        """From a desk that is whole, a restore alone brings back all that one file held."""
        home = self.root / self.chance.choice(EVERYONE)
        upkeep.restore(home)

        def holdings():
            desk = Desk(home)
            draft = desk.shelf.editable(draft=True).catalog().version
            own = {each for each in desk.quotes.listing()[0] if desk.quotes.content(each)}
            upkeep.check_files(desk)
            upkeep.trade_quotes(desk, 60, thorough=True)
            return desk.catalog.version, draft, own & desk.quotes.listing()[0]

        before = holdings()
        self.harm(list(home.glob("*.sqlite")))
        try:
            upkeep.restore(home)
            assert holdings() == before
        except InputError as error:
            pytest.fail(str(error))

    def remember(self):
        folder = self.chance.choice([self.share, self.share, *(self.root / n for n in EVERYONE)])
        copy = shutil.copytree(folder, self.root / "earlier" / str(len(self.earlier)))
        self.earlier.append((folder, copy))

    def put_back(self):
        if self.earlier:
            folder, copy = self.chance.choice(self.earlier)
            shutil.rmtree(folder)
            shutil.copytree(copy, folder)

    def empty_the_share(self):
        shutil.rmtree(self.share)
        self.share.mkdir()

    def survivors(self):
        """The numbers of the quotes that some file holds whole, and of those known as deleted."""
        held, deleted = [], set()
        folders = (self.share, *(self.root / name for name in EVERYONE))
        for path in (path for folder in folders for path in files_in(folder)):
            if path.suffix == ".quote":
                held.append(path.read_bytes())
            elif path.suffix == ".deleted":
                deleted.add(path.stem)
            elif path.name.startswith("quotes."):
                held += column(path, "SELECT content FROM contents")
                deleted.update(column(path, "SELECT name FROM deletions"))
        return {quote.heading.number for quote in map(decode, held) if quote}, deleted

    def newest_good_version(self):
        files = sorted(self.share.glob("catalog/0*/catalog.json"), reverse=True)
        return next(filter(None, (self.published.get(path.read_bytes()) for path in files)), None)

    def restore_sync_and_check(self):
        held, deleted = self.survivors()
        for name in EVERYONE:
            upkeep.restore(self.root / name)
        for _ in range(
            2
        ):  # The first round sends all that the desks have, and the second takes it.
            troubles = {n: upkeep.do_everything(Desk(self.root / n), 60) for n in EVERYONE}
        newest = self.newest_good_version()
        for name in EVERYONE:
            desk, kinds = Desk(self.root / name), {trouble.kind for trouble in troubles[name]}
            assert kinds <= {"prices"}, troubles[name]
            numbers = [heading.number for heading in desk.quotes.search()]
            assert len(set(numbers)) == len(numbers)
            assert deleted.isdisjoint(numbers)
            assert all(desk.quote(number) == self.issued[number] for number in held - deleted)
            is_on_the_newest = (
                desk.catalog.version == newest if newest else not desk.shelf.standing()[0]
            )
            assert is_on_the_newest or "prices" in kinds
        return len(held - deleted)


@pytest.mark.parametrize("seed", range(4))
def test_nothing_is_lost_and_no_desk_is_quietly_on_old_prices(seed, tmp_path, share, home, request):
    is_long = request.config.getoption("--endurance")
    if seed >= 2 and not is_long:
        pytest.skip("It runs with --endurance.")
    checked = 0
    for name in EVERYONE:
        shutil.copytree(home, tmp_path / name)
    fleet = Fleet(tmp_path, share, seed)
    for _ in range(40 if is_long else 3):
        for _ in range(25):
            fleet.step()
        checked += fleet.restore_sync_and_check()
    assert checked
    assert fleet.published
