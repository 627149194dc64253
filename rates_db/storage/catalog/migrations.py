"""The catalog's schema, a step at a time. Never edit a released step: add another.

Money is TEXT, because SQLite's numbers are binary floats. A `price` column holds a figure, a
factor's name, or JSON for a combination; lists and a tariff's mechanisms are JSON. A `when`
column holds a name, or JSON for several.
"""

import secrets
from typing import TYPE_CHECKING

from rates_db.storage.database import Schema

if TYPE_CHECKING:
    from sqlite_utils import Database

_TARIFF = "tariff INTEGER NOT NULL REFERENCES tariffs"
_CHARGE = "charge INTEGER NOT NULL REFERENCES charges"
_ORIGIN = "origin TEXT NOT NULL CHECK (origin IN ('received', 'operator'))"
_ENTRY = f"{_ORIGIN}, checksum TEXT NOT NULL, withdrawn TEXT"


def create_tables(db: "Database") -> None:
    tables = {
        "log": "at TEXT NOT NULL, who TEXT NOT NULL, what TEXT NOT NULL, why TEXT NOT NULL",
        "utilities": f"""{_ENTRY}, code TEXT NOT NULL, name TEXT NOT NULL,
            short_name TEXT NOT NULL, weather_place TEXT NOT NULL""",
        "factors": f"""{_ENTRY}, name TEXT NOT NULL, label TEXT NOT NULL, unit TEXT NOT NULL,
            document TEXT NOT NULL, least TEXT, most TEXT, follows TEXT""",
        "factor_values": f"""{_ENTRY}, factor TEXT NOT NULL, value TEXT NOT NULL,
            basis TEXT NOT NULL, source TEXT NOT NULL, effective TEXT, month INTEGER""",
        "sign_offs": f"""{_ENTRY}, rate TEXT NOT NULL, version TEXT NOT NULL, "by" TEXT NOT NULL,
            "on" TEXT NOT NULL""",
        "degree_days": f"""{_ORIGIN}, place TEXT NOT NULL, month TEXT NOT NULL,
            hdd65 INTEGER NOT NULL""",
        "tariffs": f"""{_ENTRY}, code TEXT NOT NULL, title TEXT NOT NULL, name TEXT NOT NULL,
            sheet TEXT NOT NULL, role TEXT NOT NULL DEFAULT 'rate', utility TEXT, position INTEGER,
            effective TEXT, taxes TEXT, company_supplied JSON, assumptions JSON,
            summary_billing TEXT, late_charge JSON, fixed_bill JSON, storage JSON""",
        "charges": f"""{_TARIFF}, id TEXT NOT NULL, label TEXT NOT NULL, "group" TEXT NOT NULL,
            clause TEXT NOT NULL, basis TEXT, per TEXT, price TEXT, percent_of JSON,
            minimum_of JSON, "without" JSON, less TEXT, at_most JSON, above TEXT, grace TEXT,
            loss TEXT, billed_by_supplier BOOLEAN, "when" TEXT, starts TEXT, ends TEXT""",
        "blocks": f"{_CHARGE}, size TEXT, price TEXT NOT NULL",
        "meter_sizes": f"""{_CHARGE}, name TEXT NOT NULL, up_to TEXT, price TEXT NOT NULL,
            assumed BOOLEAN""",
        "tests": f"""{_TARIFF}, test TEXT NOT NULL, clause TEXT NOT NULL, classes JSON, who TEXT,
            "over" TEXT, months INTEGER, waivable BOOLEAN""",
        "conditions": f"""{_TARIFF}, text TEXT NOT NULL, clause TEXT NOT NULL, "when" TEXT,
            kind TEXT""",
    }
    for name, columns in tables.items():
        db.execute(f"CREATE TABLE {name} (key INTEGER PRIMARY KEY, {columns})")
    db.execute("CREATE UNIQUE INDEX log_once ON log (at, who, what, why)")
    for table in ("log", "charges", "blocks", "meter_sizes", "tests", "conditions"):
        for action in ("UPDATE", "DELETE"):
            db.execute(
                f"""CREATE TRIGGER {table}_no_{action.lower()} BEFORE {action} ON {table}
                BEGIN SELECT RAISE(ABORT, 'rows of {table} are never changed'); END"""
            )
    db.execute("CREATE TABLE state (name TEXT PRIMARY KEY, value TEXT NOT NULL)")
    db.execute("INSERT INTO state VALUES ('id', ?)", [secrets.token_hex(8)])


def add_questions_and_seasons(db: "Database") -> None:
    db.execute(
        f"""CREATE TABLE questions (key INTEGER PRIMARY KEY, {_ENTRY}, name TEXT NOT NULL,
        label TEXT NOT NULL, ask TEXT NOT NULL, type TEXT NOT NULL, choices JSON, unit TEXT,
        "default" JSON, per_bill BOOLEAN, hint TEXT, rare BOOLEAN)"""
    )
    added = {
        "utilities": "peak_day JSON",
        "factors": "is_gas BOOLEAN",
        "tariffs": """prorate JSON, share_places INTEGER, closed TEXT, ends TEXT, budget_plan TEXT,
            short_name TEXT""",
        "charges": """months JSON, blocks_per_day BOOLEAN, ratchet JSON, expected BOOLEAN,
            paid_separately BOOLEAN, assumption TEXT""",
        "tests": 'up_to TEXT, question TEXT, "is" JSON',
    }
    for table, columns in added.items():
        for column in columns.split(","):
            db.execute(f"ALTER TABLE {table} ADD COLUMN {column.strip()}")


def add_spanish(db: "Database") -> None:
    db.execute(
        f"""CREATE TABLE spanish (key INTEGER PRIMARY KEY, {_ENTRY}, english TEXT NOT NULL,
        spanish TEXT NOT NULL)"""
    )
    db.execute("ALTER TABLE tariffs ADD COLUMN notes JSON")


def add_our_utility(db: "Database") -> None:
    db.execute("ALTER TABLE utilities ADD COLUMN ours BOOLEAN")
    db.execute("ALTER TABLE utilities ADD COLUMN retired BOOLEAN")
    db.execute("ALTER TABLE sign_offs ADD COLUMN does_not_apply JSON")


def add_likely_ranges(db: "Database") -> None:
    db.execute("ALTER TABLE factors ADD COLUMN likely JSON")


def add_billing_rules(db: "Database") -> None:
    db.execute("ALTER TABLE utilities ADD COLUMN bills_in TEXT")
    db.execute("ALTER TABLE tariffs ADD COLUMN priced_by TEXT")
    db.execute("ALTER TABLE charges ADD COLUMN weather JSON")


SCHEMA = Schema(
    "catalog",
    (
        create_tables,
        add_questions_and_seasons,
        add_spanish,
        add_our_utility,
        add_likely_ranges,
        add_billing_rules,
    ),
)
