"""Tables of prices, and the agencies' downloads."""

from datetime import date
from decimal import Decimal

import pytest

from rates_db import open_catalog
from rates_db.base.money import plain
from tests.helpers import ROOT, run
from tests.rates_db.usage.reading import workbook

PUBLIC = ROOT.parent / "shared" / "public-data"
needs_downloads = pytest.mark.skipif(not PUBLIC.is_dir(), reason="the downloads are not here")


@pytest.fixture
def imported(tmp_path, home):
    def import_(content, *flags, name="prices.csv", code=0):
        (path := tmp_path / name).write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        said = run("catalog", "import", path, *flags, code=code)
        return said if code else open_catalog(home)

    return import_


def entered(catalog, name):
    values = (each for each in catalog.factors[name].values if each.effective)
    return [(str(each.effective), each.month, plain(each.value)) for each in values]


@pytest.mark.parametrize(
    "content",
    [
        "As of,2026-03-01\n"
        "month,gas_price,westfield.nta,Notes\n2026-01,0.41,-0.012,Cold\n2026-02,0.43",
        "Our filings\n\nNormal Temperature Adjustment;Month;Gas price\n"
        "(0,012);1/1/2026;41¢\n;2/1/2026;$0.43",
        "Factor\tJan 2026\tFeb-26\ngas_price\t0.41\t0.43\nwestfield.nta\t−0.012\t-",
        "month,gas_price,westfield.nta\n2026-01,0.41,0.012-\n2026-02,0.43,",
        workbook(
            [
                ["month", "gas_price", "westfield.nta"],
                [date(2026, 1, 1), 0.41, -0.012],
                [date(2026, 2, 1), 0.43],
            ]
        ),
    ],
    ids=["plain", "untidy", "across", "minus behind", "workbook"],
)
def test_a_gas_price_is_for_its_month_and_a_rider_holds_from_it(imported, content):
    catalog = imported(content, "--source", "Sample filing")
    assert entered(catalog, "gas_price") == [("2026-01-01", 1, "0.41"), ("2026-02-01", 2, "0.43")]
    assert entered(catalog, "westfield.nta") == [("2026-01-01", None, "-0.012")]
    assert imported(content, "--source", "Again").version == catalog.version


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("month,gas_prise\n2026-01,0.41", 'row 2, column 2: "gas_prise" is not a known factor'),
        ("month,gas_price\n2026-01,0.41\n2026-02,n/a", 'row 3, column 2: "n/a" is not a number'),
        ("month,gas_price\n2026-01,0.41\n2026-01,0.42", "has two prices for 2026-01"),
        ("month,gas_price\n1/15/2026,0.41", "is not a month's first day"),
        ("month,gas_price\nJanuary,0.41", '"January" is not a month'),
        ("month,gas_price\n2026-01,7%", "is not in the unit of Gas price"),
        ("month,gas_price\n2026-01,0.41,0.5", '"" is not a known factor'),
        ("month,Unaccounted-for gas\n2026-01,1%", "Write westfield.uaf or"),
        ("month,gas_price\n2026-01,41", "ten times as much"),
        ("month,westfield.nta\n2026-01,4.50", "That is high for a rider"),
        ("month,gas_price\n", "not a table of prices"),
        ("month,gas_price\n,$/Dth\n2026-01,0.41", "if it only gives units"),
        ("\r\n", "It is empty"),
    ],
)
def test_a_table_is_taken_whole_or_not_at_all(imported, home, catalog, table, expected):
    assert expected in imported(table, "--source", "Sample filing", code=2)
    assert open_catalog(home).version == catalog.version


def test_prices_need_their_source(imported):
    assert "Give the source" in imported("month,gas_price\n2026-01,0.41", code=2)


def noaa_lines(state="033", element="25", years=range(1991, 2022)):
    return "".join(
        f"{state}0{element}{year}"
        + f"{year - 1500:6}." * 11
        + " -9999.\n" * (year > 2020)
        + "   900.\n" * (year <= 2020)
        for year in years
    )


def test_any_states_degree_days_become_a_place(imported):
    catalog = imported(noaa_lines(years=range(1989, 2022)), "--state", "OH", name="climdiv-hddcst")
    months = catalog.contents.degree_days["ohio"]
    assert (min(months), max(months), months[date(2021, 11, 1)]) == (
        date(1991, 1, 1),
        date(2021, 11, 1),
        521,
    )


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        (noaa_lines(), (), "Name a state that it has degree days for. It has Ohio."),
        (noaa_lines(element="26"), ("--state", "OH"), "another of NOAA's files"),
        (noaa_lines()[:-3], ("--state", "OH"), "line 31: This is not a year and its twelve months"),
        (noaa_lines(years=[2024]), ("--state", "OH"), "needs every month of 1991 to 2020"),
    ],
    ids=["no state", "cooling", "cut short", "no normals"],
)
def test_the_wrong_weather_file_is_refused(imported, text, flags, expected):
    assert expected in imported(text, *flags, name="climdiv.txt", code=2)


def test_a_city_gate_price_stands_in_but_replaces_no_filing(imported):
    imported("month,gas_price\n2024-02,0.5", "--source", "Sample filing")
    months = [
        ["2024-01-15", 1, 5.185],
        ["2024-02-15", 1, 6],
        ["2024-03-15", 1],
        ["2024-04-15", 1, 4],
    ]
    book = workbook([["Sourcekey", "N3050US3", "N3050OH3"], ["Date", "U.S.", "Ohio"], *months])
    assert "Name the state" in imported(book, name="eia.xlsx", code=2)
    catalog = imported(book, "--state", "Ohio", name="eia.xlsx")
    assert [
        (each.month, str(each.value), each.basis)
        for each in catalog.factors["gas_price"].values[1:]
    ] == [
        (1, "0.5000", "assumed"),
        (2, "0.5", "entered"),
        (4, "0.3857", "assumed"),
    ]


@needs_downloads
def test_the_agencies_own_files(home):
    run("catalog", "our-utility", "westfield")
    for path in (*PUBLIC.glob("NG_PRI*"), *PUBLIC.glob("climdiv*")):
        run("catalog", "import", path)
    catalog = open_catalog(home)
    newest = catalog.factors["gas_price"].values[-1]
    assert (newest.effective, newest.value) == (
        date(2024, 8, 1),
        round(Decimal("3.02") / Decimal("10.37"), 4),
    )
    assert catalog.contents.degree_days["indiana"][date(2025, 1, 1)] == 1323


@pytest.mark.parametrize(
    ("content", "expected"), [("", "It is empty"), ('code =\xa0"D40"\n', "no-break space")]
)
def test_a_tariff_file_that_cannot_be_read_names_the_cause(imported, content, expected):
    assert expected in imported(content, "--reason", "New", name="rate.toml", code=2)
