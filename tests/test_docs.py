"""The manual's commands are run, and its examples read, as a user would."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from decimal import Decimal

import click
import pytest

from desktop.cli import ratedesk
from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.samples import sample_path
from rates_db import compare, load_case
from rates_db.base import records
from rates_db.model.analysis_inputs import AnalysisInputs
from rates_db.model.bills import Bill, Day
from rates_db.model.case import Building, Case, Customer, Estimate
from rates_db.model.question import Question
from rates_db.model.tariff import OCCASIONAL, QUANTITIES, Charge, Tariff
from rates_db.model.terms import Terms
from rates_db.storage.policy import Policy
from tests.helpers import ROOT, case, run, year
from tests.rates_db.pricing.sample_rates import only, rate_of

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "".join(page.read_text(encoding="utf-8") for page in PAGES)


def blocks(text):
    """Each fenced block's language, the file name that follows it (if any), and its text."""
    return re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "resources/samples", tmp_path / "resources/samples")
    (tmp_path / "share").mkdir()
    monkeypatch.chdir(tmp_path)
    text, number = page.read_text(encoding="utf-8"), ""
    for language, name, body in blocks(text):
        if name == "policy.toml":
            records.read(Policy, tomllib.loads(body))
        elif name:
            (tmp_path / name).write_text(body, encoding="utf-8")
        elif language == "python":
            exec(body, {})
        for line in body.splitlines() if language == "sh" else ():
            words = shlex.split(line.replace("NUMBER", number), comments=True)
            if "--screenshot" in words:
                subprocess.run(
                    [sys.executable, "-m", "desktop", *words[1:]],
                    check=True,
                    env=os.environ | {"PYTHONPATH": str(ROOT)},
                )
            elif words[0] == "ratedesk":
                number = next(iter(re.findall(r"\w{4}-\w{4}-\w{5}", run(*words[1:]))), number)
            else:  # These set up an environment. `.ci/run` runs the README's.
                assert (ROOT / words[1]).is_file(), line
    for link in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / link).exists(), link


def commands(group, prefix):
    for name in group.list_commands(None):
        command = group.get_command(None, name)
        yield from (
            commands(command, f"{prefix} {name}")
            if isinstance(command, click.Group)
            else [(f"{prefix} {name}", command)]
        )


def test_every_command_flag_and_analysis_is_in_the_manual():
    found = dict(commands(ratedesk, "ratedesk"))
    flags = {
        flag for c in found.values() for p in c.params for flag in p.opts if flag.startswith("--")
    }
    assert [
        name for name in (*found, *flags, *(f"`{n}`" for n in ANALYSES)) if name not in MANUAL
    ] == []


@pytest.mark.parametrize(
    "record",
    [
        Case,
        Customer,
        Bill,
        Day,
        Terms,
        Estimate,
        Building,
        AnalysisInputs,
        Tariff,
        Charge,
        Question,
    ],
)
def test_every_key_of_the_file_formats_is_in_the_manual(record):
    assert [key for key in record.__struct_encode_fields__ if f"`{key}`" not in MANUAL] == []


WORKED = re.findall(r"^\| ([^|]+) \| `([^`]+)` \|[^|]*\| (-?\d+\.\d\d) \|$", MANUAL, re.MULTILINE)


def test_the_manual_works_an_example_of_each_quantity():
    named = {name for _, keys, _ in WORKED for name in re.findall(r'per = "(\w+)"', keys)}
    assert set(QUANTITIES) - set(OCCASIONAL) - named == {"once", "transported", "sbs_capacity"}


@pytest.mark.parametrize(("kind", "keys", "amount"), WORKED, ids=[row[0] for row in WORKED])
def test_a_worked_charge_comes_to_what_the_manual_says(catalog, kind, keys, amount):
    keys = keys.replace("contract_demand", "contract").replace("low_income", "member")
    charge = tomllib.loads(f"charge = {{ {keys} }}", parse_float=Decimal)["charge"]
    before = [{"id": "customer", "per": "month", "price": 20}]
    before += [{"id": "distribution", "per": "therms", "price": "0.30"}]
    usage = year([300] * 7 + [1000] + [300] * 4)
    given = case(
        usage=[
            bill | {"btu_factor": "1.2", "peak_day": bill["therms"] * 16 // 300} for bill in usage
        ],
        meters=[{"capacity_cfh": 400}, {"capacity_cfh": 900}],
        terms={"normal_therms": [320] * 12},
        answers={"contract": 50, "member": True},
        customer={"class": "residential"},
    )
    april = compare(given, only(catalog, rate_of(*before, charge))).rate("X1").bills[10]
    assert april.total - 110 == Decimal(amount)


def test_the_worked_examples_of_pricing_are_the_engines(catalog):
    shop = compare(case([1000]), catalog).rate("D40").bills[0]
    plant, home, hospital = (
        compare(load_case(sample_path(name)), catalog) for name in ("plant", "home", "hospital")
    )
    fixed = home.rate("251").fixed_bill
    amounts = [shop.total, *(line.amount for line in shop.lines)]
    amounts += [line.amount for line in plant.rate("77").bills[0].lines if line.item.group == "tax"]
    amounts += [fixed.monthly, *filter(None, (item.amount for item in fixed.items))]
    amounts += [hospital.now.total, hospital.saving]
    assert [each for each in amounts if f"${each:,}" not in MANUAL] == []
