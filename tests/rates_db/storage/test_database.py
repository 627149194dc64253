import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from desktop.services.desk import Desk
from rates_db import open_catalog
from rates_db.storage import database
from rates_db.storage.catalog import backup
from rates_db.storage.database import Schema, back_up, connect
from tests.helpers import ROOT, files_in, issue, refusal, run, run_json


def first(db):
    db.execute("CREATE TABLE notes AS SELECT 'kept' AS text")


def second(db):
    db.execute("ALTER TABLE notes ADD COLUMN more")


def failing(db):
    db.execute("SELECT * FROM absent")


def steps(count):
    return Schema("example", (first, second, failing)[:count])


def query(path, sql):
    with closing(sqlite3.connect(path)) as db:
        return db.execute(sql).fetchall()


def touch(path, schema):
    with connect(path, schema):
        pass


def test_an_upgrade_is_backed_up_first(tmp_path):
    path = tmp_path / "notes.sqlite"
    touch(path, steps(1))
    touch(path, steps(2))
    assert query(path, "SELECT * FROM notes") == [("kept", None)]
    assert query(path, "PRAGMA user_version") == [(2,)]
    assert query(tmp_path / "backups/notes.format-1.sqlite", "SELECT * FROM notes") == [("kept",)]


def test_an_upgrade_that_fails_changes_nothing(tmp_path):
    path = tmp_path / "notes.sqlite"
    touch(path, steps(1))
    refusal(lambda: touch(path, steps(3)))
    assert query(path, "SELECT * FROM notes") == [("kept",)]
    assert query(path, "PRAGMA user_version") == [(1,)]


def test_a_newer_database_is_refused_untouched(home):
    path = home / "catalog.sqlite"
    query(path, "PRAGMA user_version = 99")
    before = path.read_bytes()
    assert "newer RateDesk" in refusal(open_catalog)
    assert path.read_bytes() == before


def test_a_damaged_catalog_is_set_aside_and_restored(home):
    run("catalog", "set", "nicor.tsa", "0.002", "--from", "2024-01-01", "--source", "Rider 6")
    run("catalog", "withdraw", "nipsco.settlement", "--reason", "Out of date")
    version = open_catalog().version
    (home / "catalog.sqlite").write_bytes(b"not a database" * 100)
    assert "set aside" in run("catalog", "list", code=2)
    assert "ratedesk restore" in refusal(open_catalog)
    run("restore")
    (aside,) = home.glob("backups/catalog.damaged-*")
    assert open_catalog().version == version
    assert aside.read_bytes() == b"not a database" * 100


def test_restoring_brings_back_quotes_but_never_deleted_ones(desk, home):
    kept, deleted = issue(desk, "Sample Kept"), issue(desk, "Sample Deleted")
    back_up(desk.quotes.path, "latest")
    desk.delete_quotes([deleted.heading])
    assert not any(b"Sample Deleted" in path.read_bytes() for path in files_in(home))
    desk.quotes.path.write_bytes(b"not a database" * 100)
    run("quotes", "list", code=2)
    run("restore")
    assert [quote["number"] for quote in run_json("quotes", "list")] == [kept.heading.number]
    assert Desk().quote(kept.heading.number) == kept


def test_a_copy_that_fails_its_check_replaces_no_backup(tmp_path):
    path = tmp_path / "notes.sqlite"
    touch(path, steps(1))
    back_up(path)
    good = (tmp_path / "backups/notes.latest.sqlite").read_bytes()
    with path.open("r+b") as file:
        file.seek(4096)
        file.write(b"\xff" * 4096)
    assert "could not be backed up" in refusal(lambda: back_up(path))
    assert [each.read_bytes() for each in (tmp_path / "backups").iterdir()] == [good]


def test_a_catalog_that_has_lost_a_change_never_replaces_its_backup(home):
    path = home / "catalog.sqlite"
    older = path.read_bytes()
    run("catalog", "set", "gas_price", "0.45", "--from", "2024-01-01", "--source", "Filing")
    kept = database.backup_of(path).read_bytes()
    path.write_bytes(older)
    backup.keep_current(path)
    assert database.backup_of(path).read_bytes() == kept


def test_two_backups_at_once_do_not_share_a_temporary_file(tmp_path, monkeypatch):
    paths, copy = [tmp_path / "a.sqlite", tmp_path / "b.sqlite"], database.copy_database
    for count, path in enumerate(paths, start=1):
        touch(path, steps(count))

    def copy_with_another_meanwhile(source, target):
        monkeypatch.setattr(database, "copy_database", copy)
        copy(source, target)
        back_up(paths[1])

    monkeypatch.setattr(database, "copy_database", copy_with_another_meanwhile)
    back_up(paths[0])
    copies = (tmp_path / f"backups/{name}.latest.sqlite" for name in "ab")
    assert [query(each, "PRAGMA user_version") for each in copies] == [[(1,)], [(2,)]]


def test_copies_that_start_together_fill_one_catalog(tmp_path, catalog):
    code = f"import rates_db; print(rates_db.open_catalog({str(tmp_path / 'new')!r}).version)"
    copies = [
        subprocess.Popen([sys.executable, "-c", code], cwd=ROOT, stdout=subprocess.PIPE, text=True)
        for _ in range(4)
    ]
    assert [copy.communicate()[0].strip() for copy in copies] == [catalog.version] * 4
    assert query(
        tmp_path / "new/catalog.sqlite", "SELECT count(*) FROM tariffs WHERE code = 'D40'"
    ) == [(1,)]


@pytest.mark.parametrize(
    "dump", sorted((ROOT / "tests/data/formats").iterdir()), ids=lambda p: p.name
)
def test_what_each_format_stored_opens_whole(dump, home):
    (home / "catalog.sqlite").unlink()
    for script in dump.glob("*.sql"):
        with closing(sqlite3.connect(home / f"{script.stem}.sqlite")) as db:
            db.executescript(script.read_text(encoding="utf-8"))
    (home / "settings.json").write_bytes((dump / "settings.json").read_bytes())
    desk = Desk()
    (heading,) = desk.quotes.search("stored")
    assert desk.quote(heading.number).pdf == b"%PDF stored"
    assert [str(v.value) for v in desk.catalog.factors["nicor.tsa"].values] == ["0.0021"]
    assert desk.settings.company == "Sample Gas"
    assert "D40" in run("quotes", "requote", heading.number)
