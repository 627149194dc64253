"""explain, check, summary and analyze.

The first three print the same parts as their entries in ANALYSES. They find them from the bills
alone, with no comparison of rates, and each has JSON of its own.
"""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

import click
from msgspec.structs import replace

from desktop.cli import common
from desktop.exhibits import export
from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.bills import checked_parts, summed_parts
from desktop.exhibits.high_bill import explained_parts
from desktop.exhibits.high_bill_json import explanation_json
from desktop.exhibits.json_output import check_json, summary_json
from desktop.exhibits.model import Exhibit, ExhibitPart
from desktop.services.desk import Desk
from desktop.text.billing_unit import unit_of_case
from desktop.text.wording import Wording, wording
from rates_db.analysis.explain import explain as explained
from rates_db.analysis.next_bill import next_bill
from rates_db.analysis.summary_bill import summary_bill
from rates_db.base import records
from rates_db.base.errors import InputError
from rates_db.base.files import blaming, write_bytes
from rates_db.base.messages import distinct
from rates_db.base.records import read_month
from rates_db.model.analysis_inputs import AnalysisInputs
from rates_db.model.case import Case, Customer
from rates_db.pricing.bill_check import check_bills, checker_of
from rates_db.pricing.charges.notes import that_matter
from rates_db.pricing.charges.prices import price_book
from rates_db.pricing.rates.current import rate_now

_MONTH = common.Checked("YYYY-MM", read_month)


def _page(
    name: str, parts: Callable[[Wording], Iterable[ExhibitPart]], case: Case, desk: Desk
) -> Callable[[Wording], Exhibit]:
    """A function that words an analysis's parts under its title, in the unit of a case."""
    unit = unit_of_case(case, desk.catalog)
    return lambda say: Exhibit(ANALYSES[name].title_in(say), list(parts(say.in_unit(unit))))


def _write_pdf(
    pdf: Path | None,
    page: Callable[[Wording], Exhibit],
    customer: Customer,
    desk: Desk,
    *inputs: Path | None,
) -> None:
    if pdf:
        common.check_output(pdf, *inputs)
        write_bytes(pdf, desk.exhibit_pdf(page(desk.letter_wording(customer)), customer))


def _show(exhibit: Exhibit, data: object | None) -> None:
    if data is None:
        click.echo(export.as_text(exhibit))
    else:
        common.print_json(data)


_rate_option = click.option(
    "--rate", metavar="CODE", help="The rate that the bills were on; by default the current one."
)


def _rate_of(case: Case, desk: Desk) -> str:
    code = rate_now(case, price_book(desk.catalog, case.priced_on, case.factors))
    if code:
        return code
    raise InputError("It does not say what rate the bills were on. Give it with --rate.")


@click.command()
@common.caller_argument
@click.option("--month", type=_MONTH, help="The bill to explain; by default the newest.")
@click.option("--against", type=_MONTH, help="By default a year before, or else the bill before.")
@_rate_option
@common.json_flag
@common.pdf_option
@common.case_flags
def explain(file: Path | None, rate: str | None, as_json: bool, **flags: Any) -> None:
    """Say why a bill differs from an earlier one, and what the next is likely to be."""
    desk = common.open_desk()
    case, _ = common.load(file, flags, desk)
    with blaming(file):
        checker = checker_of(case, desk.catalog, rate or _rate_of(case, desk))
        found = explained(checker, flags["month"], flags["against"])
    page = _page("explain", partial(explained_parts, found=found, checker=checker), case, desk)
    _write_pdf(flags["pdf"], page, case.customer, desk, file)
    _show(page(wording()), explanation_json(found, next_bill(checker)) if as_json else None)


@click.command()
@common.caller_argument
@_rate_option
@common.json_flag
@common.pdf_option
@common.case_flags
def check(
    file: Path | None, rate: str | None, as_json: bool, pdf: Path | None, **flags: Any
) -> None:
    """Price past bills at their own days' prices, against what was billed."""
    desk = common.open_desk()
    case, warnings = common.load(file, flags, desk)
    with blaming(file):
        result = check_bills(case, desk.catalog, rate or _rate_of(case, desk))
    warnings = that_matter(warnings, result.assumptions)
    result = replace(result, warnings=distinct((*result.warnings, *warnings)))
    page = _page("check", partial(checked_parts, check=result), case, desk)
    _write_pdf(pdf, page, case.customer, desk, file)
    _show(page(wording()), check_json(result) if as_json else None)


@click.command()
@click.argument("files", type=common.PATH, nargs=-1, required=True)
@click.option(
    "--month", "bill_month", help="The month to bill, like 2024-01; by default the newest."
)
@click.option("--date", "bill_date", type=common.DATE, help="The date of the bill.")
@click.option("--shared-charge", type=common.NUMBER, help="Dollars to split among the schools.")
@click.option("--payment", type=common.NUMBER, help="A partial payment to split among them.")
@click.option("--shares", help="Designated shares in the schools' order, like 50,30,20.")
@common.json_flag
@common.pdf_option
@common.usage_flags
def summary(files: tuple[Path, ...], as_json: bool, pdf: Path | None, **flags: Any) -> None:
    """Make one summary bill for several schools' cases."""
    desk, cases = common.open_desk(), []
    for file in files:
        for case in common.load(file, flags, desk)[0].by_building():
            cases.append(
                replace(case, customer=replace(case.customer, name=case.customer.name or file.stem))
            )
    given = {key: flags[key] for key in ("bill_month", "bill_date", "shared_charge", "payment")}
    given["shares"] = flags["shares"].split(",") if flags["shares"] else None
    given = {key: value for key, value in given.items() if value is not None}
    asked = records.read(AnalysisInputs, records.write(cases[0].analysis) | given)
    result = summary_bill(cases, desk.catalog, asked)
    page = _page("summary", partial(summed_parts, summary=result), cases[0], desk)
    _write_pdf(pdf, page, Customer(language=cases[0].customer.language), desk, *files)
    _show(page(wording()), summary_json(result) if as_json else None)


@click.command(
    epilog="\b\nEach analysis, and the keys that --set takes for it:\n"
    + "\n".join(
        f"  {name:<13} {' '.join(each.key for each in analysis.inputs)}".rstrip()
        for name, analysis in ANALYSES.items()
    )
)
@click.argument("name", type=click.Choice(ANALYSES), metavar="NAME")
@click.argument("file", type=common.PATH)
@common.analysis_option
@click.option("--building", type=int, help="The building to look at, from 1.")
@common.json_flag
@common.pdf_option
@click.option("--csv", type=common.PATH, metavar="OUT", help="Write the tables as CSV.")
@common.case_flags
def analyze(name: str, file: Path, building: int | None, as_json: bool, **flags: Any) -> None:
    """Run one of the window's analyses."""
    desk = common.open_desk()
    comparison = common.compared(file, flags, desk)
    with blaming(file):
        at = None if building is None else building - 1
        exhibit = ANALYSES[name].exhibit(wording(), comparison, at)
        page = partial(ANALYSES[name].page, comparison=comparison, building=at)
        _write_pdf(flags["pdf"], page, comparison.case.customer, desk, file)
    if flags["csv"]:
        common.check_output(flags["csv"], file)
        write_bytes(flags["csv"], export.as_csv(exhibit))
    _show(exhibit, export.as_json(exhibit) if as_json else None)
