"""The catalog's schema, a step at a time. Never edit a released step: add another.

Money is TEXT, because SQLite's numbers are binary floats. A `price` column holds a figure, a
factor's name, or JSON for a combination; lists and a tariff's mechanisms are JSON.
"""

from sqlite_utils import Database, Migrations

migrations = Migrations("catalog")

_TARIFF = "tariff INTEGER NOT NULL REFERENCES tariffs ON DELETE CASCADE"
_CHARGE = "charge INTEGER NOT NULL REFERENCES charges ON DELETE CASCADE"
_ORIGIN = "origin TEXT NOT NULL CHECK (origin IN ('shipped', 'operator'))"


@migrations()
def create_tables(db: Database) -> None:
    tables = {
        "loads": "loaded_at TEXT NOT NULL, release TEXT NOT NULL, fingerprint TEXT NOT NULL",
        "utilities": f"""{_ORIGIN}, code TEXT NOT NULL, name TEXT NOT NULL,
            short_name TEXT NOT NULL, weather_place TEXT NOT NULL""",
        "factors": f"""{_ORIGIN}, name TEXT NOT NULL, label TEXT NOT NULL, unit TEXT NOT NULL,
            document TEXT NOT NULL, least TEXT, most TEXT, follows TEXT""",
        "factor_values": f"""{_ORIGIN}, factor TEXT NOT NULL, value TEXT NOT NULL,
            basis TEXT NOT NULL, source TEXT NOT NULL, effective TEXT, month INTEGER""",
        "degree_days": f"""{_ORIGIN}, place TEXT NOT NULL, month TEXT NOT NULL,
            hdd65 INTEGER NOT NULL""",
        "tariffs": f"""{_ORIGIN}, code TEXT NOT NULL, title TEXT NOT NULL, name TEXT NOT NULL,
            sheet TEXT NOT NULL, role TEXT NOT NULL, utility TEXT, position INTEGER,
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
