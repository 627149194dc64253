"""Every name that another program may rely on, found by using the product from outside.

At a release, `python -m tests.releases.interface` prints the list to keep with its stored data.
"""

import csv
import inspect
import json
import os
import re
import tempfile
from pathlib import Path

import click
from click.testing import CliRunner

import rates_db
from desktop.cli import ratedesk

ROOT = Path(__file__).parent.parent.parent
CASES, SAMPLES = ROOT / "tests" / "cases", ROOT / "resources" / "samples"
RESULT_NAMES = {
    "comparison": ("priced_on", "therms", "is_year", "lowest", "rates", "rate"),
    "rate": ("code", "eligibility", "total", "subtotals", "bills"),
    "bill": ("start", "end", "therms", "total"),
}


def run(*arguments):
    result = CliRunner().invoke(ratedesk, [str(each) for each in arguments], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def commands(command=ratedesk, prefix="ratedesk"):
    """Each command, with each of its arguments, flags and choices."""
    yield prefix
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    for parameter in command.params:
        is_argument = parameter in arguments
        names = [f"argument {arguments.index(parameter) + 1}"] if is_argument else parameter.opts
        for name in names:
            takes_a_value = not is_argument and not parameter.is_flag
            yield f"{prefix} {name}{' VALUE' if takes_a_value else ''}"
            if not parameter.required:
                yield f"{prefix} {name} is optional"
            for choice in getattr(parameter.type, "choices", ()):
                yield f"{prefix} {name} {choice}"
    if isinstance(command, click.Group):
        for name in command.list_commands(None):
            yield from commands(command.get_command(None, name), f"{prefix} {name}")


def keys_of(value, path):
    """The path to every value in some JSON, with the value's type."""
    if isinstance(value, dict):
        for key, part in value.items():
            yield from keys_of(part, f"{path}.{key}")
    elif isinstance(value, list):
        for part in value:
            yield from keys_of(part, f"{path}[]")
    elif value is not None:
        yield f"{path}: {type(value).__name__}"


def json_keys(folder):
    bills, estimated = folder / "bills.csv", folder / "estimated.json"
    bills.write_text(
        "Name,Sample Shop\n\nMonth,Therms,Amount,Peak day\n2024-01,240,180.50,20\n"
        "2024-02,210,160.25,18\nTotal,450,340.75,\n"
    )
    usage = [{"month": "2024-01", "therms": 2400, "billed": "1580.10"}]
    estimated.write_text(json.dumps({"usage": usage, "estimate": {"shape": "heating"}}))
    leaving, supplied = (
        CASES / f"{name}.json" for name in ("fixed-bill-leave-capped", "diner-riders-and-supplier")
    )
    run("quote", SAMPLES / "diner.json", "--pdf", folder / "quote.pdf")
    run("catalog", "sign-off", "D40")
    run("catalog", "set", "gas_price", "0.45", "--from", "2099-01-01", "--source", "A test")
    printed = {
        "compare": [[leaving], [supplied], [estimated], [SAMPLES / "district.json"]],
        "usage": [[bills]],
        "check": [[estimated, "--rate", "D40"], [estimated, "--rate", "STS"]],
        "summary": [[SAMPLES / "district.json"]],
        "analyze": [["minimum", SAMPLES / "plant.json"]],
        "quotes list": [[]],
        "catalog list": [[]],
    }
    printed["compare"].append([SAMPLES / "hospital.json"])
    for command, uses in printed.items():
        for arguments in uses:
            data = json.loads(run(*command.split(), *arguments, "--json"))
            yield from keys_of(data, f"json {command} ")


def batch_columns(folder):
    (folder / "in.csv").write_text("account,month,therms\n1,2024-01,2400")
    run("batch", folder / "in.csv", "--out", folder / "out.csv")
    with (folder / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        for number, heading in enumerate(next(csv.reader(file)), start=1):
            yield f"batch column {number}: {heading}"


def python_names():
    for name in rates_db.__all__:
        yield f"python {name}"
        if inspect.isfunction(function := getattr(rates_db, name)):
            for number, parameter in enumerate(inspect.signature(function).parameters.values(), 1):
                yield f"python {name} parameter {number}: {parameter.name}"
    comparison = rates_db.compare(
        rates_db.load_case(SAMPLES / "diner.json"), rates_db.open_catalog()
    )
    rate = comparison.rate("D40")
    for kind, value in {"comparison": comparison, "rate": rate, "bill": rate.bills[0]}.items():
        for name in RESULT_NAMES[kind]:
            yield f"python {kind}.{name}: {type(getattr(value, name)).__name__}"


def interface(folder):
    """RATEDESK_HOME must name a scratch folder, since this issues a quote and edits the catalog."""
    found = {*commands(), *python_names(), *batch_columns(folder), *json_keys(folder)}
    return {re.sub(r" (?=[.\[])", " $", name) for name in found}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["RATEDESK_HOME"] = str(Path(scratch) / "home")
        os.environ.pop("RATEDESK_SHARE", None)
        print("\n".join(sorted(interface(Path(scratch)))))
