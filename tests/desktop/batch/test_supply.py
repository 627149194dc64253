"""Who supplies the gas, in an extract of a made-up utility that bills in CCF."""

import csv
import json
from decimal import ROUND_HALF_UP, Decimal

import pytest

from desktop.services.desk import Desk
from desktop.services.look_up import required
from tests.accounts import load_accounts
from tests.helpers import run, run_json

CHARGE = (
    '[[charges]]\nid = "{0}"\nlabel = "{0}"\ngroup = "{1}"\nclause = "Rates"\nbasis = "filed"\n'
)
RATE = (
    'code = "G1"\ntitle = "G1"\nname = "Sample Service"\nutility = "westfield"\n'
    'sheet = "A sample sheet"\neffective = 2023-01-01\ntaxes = "indiana"\n'
    f'{CHARGE.format("customer", "delivery")}per = "month"\nprice = 12\n'
    f'{CHARGE.format("distribution", "delivery")}per = "ccf"\nprice = 0.31\n'
    f'{CHARGE.format("gas", "supply")}per = "ccf"\nprice = 0.52\n'
)
USE = (171, 145, 103, 55, 25, 11)
HEADER = "account,name,class,utility,current_rate,month,ccf,btu factor,billed,supply,supplier_price"


def cents(amount):
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def bill(ccf, gas, customer=12, delivery="0.31", tax="0.07"):
    before = customer + cents(ccf * Decimal(delivery)) + cents(ccf * Decimal(gas))
    return before + cents(before * Decimal(tax))


def account(name, *terms, **slip):
    """Six bills that take the terms in turn. The slip is in the third."""
    for at, ccf in enumerate(USE):
        supply, price, gas = terms[at * len(terms) // len(USE)]
        billed = bill(ccf, gas, **(slip if at == 2 else {}))
        start = f"{name},Sample,commercial,westfield,G1,2024-0{at + 1}"
        yield f"{start},{ccf},1.03{at},{billed},{supply},{price}"


COMPANY, DELIVERY = ("Company", "", "0.52"), ("Choice", "", "0")
CARRIED = ("Supplier", "$0.615", "0.615")
EXTRACT = "\n".join(
    [
        HEADER,
        *account("company", COMPANY),
        *account("delivery", DELIVERY),
        *account("priced", ("supplier", "0.615", "0")),
        *account("carried", CARRIED),
        *account("changes", ("", "", "0.52"), CARRIED, ("SUPPLIER", "58.5¢", "0.585")),
        *account("unknown", ("supplier", "", "0.615")),
        *account("charge", DELIVERY, customer=15),
        *account("price", CARRIED, delivery="0.33"),
        *account("tax", CARRIED, tax="0"),
        *account("gas", ("supplier", "0.615", "0.615"), ("supplier", "0.615", "0.65")),
        *account("bad", ("supplier", "61.5", "0")),
        *account("word", ("maybe", "", "0")),
    ]
)


@pytest.fixture
def results(tmp_path):
    (tmp_path / "g1.toml").write_text(RATE)
    run("catalog", "import", tmp_path / "g1.toml")

    def of(text, *flags, command="audit"):
        (tmp_path / "in.csv").write_text(text, encoding="utf-8")
        run(command, tmp_path / "in.csv", "--out", tmp_path / "out.csv", *flags)
        with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
            return {row["account"]: row for row in csv.DictReader(file)}

    return of


def test_an_audit_finds_the_planted_errors_and_no_others(results):
    rows = results(EXTRACT)
    right = ("company", "delivery", "priced", "carried", "changes")
    wrong = {"charge": "1", "price": "1", "tax": "1", "gas": "3"}
    found = {name: row["bills_differing"] for name, row in rows.items() if row["bills_differing"]}
    assert found == dict.fromkeys(right, "0") | wrong
    assert {rows[name]["prices_on_file"] for name in found} == {"yes"}
    assert (rows["charge"]["difference"], rows["charge"]["worst_bill"]) == ("3.21", "2024-03-01")
    assert "cannot be checked without its price" in rows["unknown"]["notes"]
    assert '"61.5" comes to $59.71 a therm' in rows["bad"]["error"]
    assert 'The supply "maybe"' in rows["word"]["error"]


def test_a_supplier_charge_that_one_bill_drops_is_an_error(results):
    dropped = ("Supplier", "0.615", "0")
    lines = [
        *account("dropped", CARRIED, CARRIED, dropped, CARRIED, CARRIED, CARRIED),
        *account("moved", dropped, CARRIED),
    ]
    rows = results("\n".join([HEADER, *lines]))
    assert rows["dropped"]["difference"] == str(bill(103, "0") - bill(103, "0.615"))
    assert (rows["dropped"]["checked_differing"], rows["moved"]["checked_differing"]) == ("1", "0")


@pytest.mark.parametrize(("price", "is_exact"), [("0.615", "yes"), ("0.593/therm", "no")])
def test_a_suppliers_price_by_volume_assumes_no_btu_factor(results, price, is_exact):
    lines = [
        f"7,westfield,G1,2024-0{at + 1},{ccf},{bill(ccf, '0.615')},{price}"
        for at, ccf in enumerate(USE)
    ]
    header = "account,utility,current_rate,month,ccf,billed,supplier_price"
    assert results("\n".join([header, *lines]))["7"]["prices_on_file"] == is_exact


def test_a_fixed_bill_is_audited_against_its_amount_within_its_term(results):
    bills = {"2024-01": "70.00", "2024-02": "85.60", "2024-03": "80.00", "2024-04": "85.60"}
    lines = [f"7,nipsco,residential,251,{m},90,{due},$80.00,2/1/2024" for m, due in bills.items()]
    header = "account,utility,class,current_rate,month,therms,billed,Fixed Amount,Term Start"
    row = results("\n".join([header, *lines]))["7"]
    assert (row["bills"], row["bills_differing"], row["difference"]) == ("3", "1", "-5.60")
    assert "1 bill could not be checked" in row["notes"]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("supplier_price", "$0.60"),
        ("Supplier Price", "60 cents"),
        ("Supplier price ($/Dth)", "6"),
        ("Supplier price (cents per therm)", "60"),
        ("Supplier's price (¢/therm)", "60"),
        ("supplier_price", "$6.00/Dth"),
    ],
)
def test_a_look_up_brings_the_price_a_therm(tmp_path, heading, cell):
    (tmp_path / "in.csv").write_text(
        f"account,month,therms,{heading}\n7,2024-01,90,{cell}", "utf-8"
    )
    run("accounts", "load", tmp_path / "in.csv")
    case = required(Desk(), "7").case
    assert case["terms"]["supply"] == "supplier"
    assert Decimal(case["factors"]["supplier_price"]) == Decimal("0.6")


@pytest.mark.parametrize("cell", ["2024-06", "6/15/2024", "Jun 2024", "20240601", "45444"])
def test_a_look_up_brings_the_newest_term(tmp_path, cell):
    rows = f"7,2024-06,20,85.5,{cell}\n7,2024-05,30,80,2023-06"
    load_accounts(tmp_path, f"account,month,therms,fixed_amount,term_start\n{rows}")
    terms = required(Desk(), "7").case["terms"]
    assert (Decimal(terms["fixed_amount"]), terms["term_start"]) == (Decimal("85.5"), "2024-06")


def test_each_meter_of_a_bill_has_that_bills_supply(tmp_path):
    months = (("2024-01", "company"), ("2024-02", "supplier"))
    rows = [f"7,{meter},{month},50,40,{supply}" for meter in "AB" for month, supply in months]
    load_accounts(tmp_path, "\n".join(["account,meter,month,therms,billed,supply", *rows]))
    caller = required(Desk(), "7")
    assert "the supplier's since 2/1/2024" in caller.notes
    assert ["billed" in each for each in caller.case["usage"]] == [False, True]


def test_a_check_on_a_base_rate_leaves_out_the_companys_gas(tmp_path):
    def lines(supply):
        case = {
            "customer": {"utility": "nipsco", "class": "commercial", "current_rate": "221"},
            "usage": [{"month": "2024-01", "therms": 1000}],
            "terms": {"supply": supply},
        }
        (tmp_path / "case.json").write_text(json.dumps(case))
        return json.dumps(run_json("check", tmp_path / "case.json"))

    assert "Gas at the regular price" in lines("company")
    assert "Gas at the regular price" not in lines("supplier")


def test_an_impact_study_does_not_raise_a_suppliers_gas(results, tmp_path):
    proposal = RATE.replace("0.52", "0.62").replace("2023-01-01", "2025-01-01")
    (tmp_path / "new.toml").write_text(proposal)
    rows = results(EXTRACT, "--proposed", tmp_path / "new.toml", command="impact")
    rise = sum(bill(ccf, "0.62") - bill(ccf, "0.52") for ccf in USE)
    assert (rows["company"]["change"], rows["carried"]["change"]) == (str(rise), "0.00")


def test_a_batch_prices_a_rates_column_with_the_suppliers_gas(results):
    rows = results(EXTRACT, command="batch")
    assert rows["carried"]["G1_total"] == rows["carried"]["now_total"]
    assert Decimal(rows["carried"]["G1_total"]) > Decimal(rows["company"]["G1_total"]) + 45


def audit_of(tmp_path, rate, slips, heading="supply"):
    """The summary and the row of six bills, each billed over by its slip."""
    (tmp_path / "g1.toml").write_text(rate)
    run("catalog", "import", tmp_path / "g1.toml")
    lines = [f"account,utility,current_rate,month,ccf,billed,{heading}"]
    for at, (ccf, slip) in enumerate(zip(USE, slips, strict=True)):
        lines.append(f"7,westfield,G1,2024-0{at + 1},{ccf},{bill(ccf, '0.52') + slip},")
    (tmp_path / "in.csv").write_text("\n".join(lines))
    said = run("audit", tmp_path / "in.csv", "--out", tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        return " ".join(said.split()), next(csv.DictReader(file))


def test_an_audit_lists_each_bill_that_differs_though_they_cancel_out(tmp_path):
    said, row = audit_of(tmp_path, RATE, (1, 0, 40, 0, 0, -41), "Supplier")
    assert (row["difference"], row["checked_differing"]) == ("0.00", "3")
    assert "2024-03-01 to 2024-04-01: billed 144.31, priced 104.31" in row["checked_differences"]
    assert said.index("6/1/2024") < said.index("$144.31 $104.31 $40.00") < said.index("1/1/2024")
    assert 'head a column "supply"' in said


def test_a_bill_with_an_unpriced_charge_is_not_checked_and_the_others_are(tmp_path):
    winter = f'{CHARGE.format("Winter", "riders")}per = "ccf"\nmonths = [1, 2]\n'
    rate = RATE + winter.replace('id = "Winter"', 'id = "winter"').replace('basis = "filed"\n', "")
    said, row = audit_of(tmp_path, rate, (9, 9, 0, 2, 0, 0))
    assert (row["checked"], row["checked_differing"], row["not_checked"]) == ("4", "1", "2")
    assert (row["bills"], row["bills_differing"], row["prices_on_file"]) == ("6", "3", "no")
    assert "2 bills could not be checked: - Winter cannot be priced for Jan 2024, Feb 2024." in said
    assert "$9.00" not in said and "$2.00" in said
