"""The desk's catalog file, made and filled on first use."""

from datetime import UTC, datetime
from pathlib import Path

from sqlite_utils import Database

import resources
from rates_db.catalog import tables
from rates_db.catalog.files import fingerprint, read_folder
from rates_db.catalog.migrations import migrations
from rates_db.catalog.snapshot import Catalog, Contents
from rates_db.catalog.validation import catalog_faults
from rates_db.database import connect, home_folder, writing
from rates_db.errors import refuse
from rates_db.files import blaming
from rates_db.version import __version__

FILE_NAME = "catalog.sqlite"


def open_catalog(home: str | Path | None = None) -> Catalog:
    """The catalog in `home` (by default RATEDESK_HOME, else the user's data folder)."""
    path = Path(home or home_folder()) / FILE_NAME
    with connect(path, migrations) as db:
        _load_shipped(db)
        with blaming(path), db.atomic():
            return _snapshot(db)


def add_to_catalog(home: Path, contents: Contents) -> Catalog:
    """Add the operator's entries: all of them, or none if the catalog would be unsound."""
    with connect(home / FILE_NAME, migrations) as db:
        _load_shipped(db)
        with writing(db):
            tables.insert(db, contents, "operator")
            return _snapshot(db)


def _snapshot(db: Database) -> Catalog:
    catalog = Catalog(tables.select(db))
    refuse(catalog_faults(catalog))
    return catalog


def _load_shipped(db: Database) -> None:
    """Bring in this release's tariff files, leaving the operator's entries as they are."""
    shipped = fingerprint(resources.FOLDER)
    if _last_load(db) == shipped:
        return
    contents = read_folder(resources.FOLDER)
    refuse(catalog_faults(Catalog(contents)))
    with writing(db):
        if _last_load(db) == shipped:
            return
        for table in tables.TOP_TABLES:
            db.table(table).delete_where("origin = 'shipped'")
        tables.insert(db, contents, "shipped")
        now = datetime.now(UTC).isoformat(timespec="seconds")
        db.table("loads").insert({"loaded_at": now, "release": __version__, "fingerprint": shipped})


def _last_load(db: Database) -> str | None:
    row = db.execute("SELECT fingerprint FROM loads ORDER BY key DESC LIMIT 1").fetchone()
    return row[0] if row else None
