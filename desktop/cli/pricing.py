"""compare, quote and usage."""

from pathlib import Path
from typing import Any, get_args

import click

from desktop.cli import common
from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.export import as_text
from desktop.exhibits.json_output import comparison_json, usage_json
from desktop.exhibits.letter.model import QuoteOptions
from desktop.exhibits.terminal import side_by_side
from desktop.exhibits.usage import what_was_read
from desktop.text.wording import wording
from rates_db.base.errors import InputError, unknown
from rates_db.base.files import blaming, read_bytes, write_bytes
from rates_db.model.case import Language
from rates_db.model.case_file import is_case, load_case
from rates_db.usage.formats.recognize import is_pdf
from rates_db.usage.model import ReadingOptions
from rates_db.usage.reader import case_usage, read_usage_file


@click.command()
@common.caller_argument
@common.json_flag
@common.case_flags
def compare(file: Path | None, as_json: bool, **flags: Any) -> None:
    """Show the rates side by side."""
    comparison = common.compared(file, flags, common.open_desk())
    if as_json:
        common.print_json(comparison_json(comparison))
    else:
        click.echo(as_text(side_by_side(wording().for_caller(comparison), comparison)))


@click.command()
@common.caller_argument
@click.option("--pdf", type=common.PATH, required=True, metavar="OUT", help="The PDF to write.")
@click.option("--lang", type=click.Choice(get_args(Language)), help="By default, the customer's.")
@click.option("--large-print", is_flag=True, help="Set the quote in 16-point type.")
@click.option("--rate", metavar="CODE", help="The rate that page 2 itemizes.")
@click.option(
    "--all-rates", is_flag=True, help="Show every rate side by side, whatever the utility."
)
@click.option("--every-line", is_flag=True, help="Add every line of every bill of that rate.")
@click.option(
    "--with", "analyses", type=click.Choice(ANALYSES), multiple=True, help="Add its pages."
)
@click.option("--building", type=int, help="The building that an analysis looks at, from 1.")
@common.analysis_option
@common.case_flags
def quote(
    file: Path | None, pdf: Path, rate: str | None, building: int | None, **flags: Any
) -> None:
    """Record a numbered quote and write its PDF."""
    common.check_output(pdf, file)
    desk = common.open_desk()
    comparison = common.compared(file, flags, desk)
    if rate and rate not in comparison.columns:
        raise InputError(f"--rate: {unknown(rate, 'rate', comparison.columns)}")
    with blaming(file):
        at = None if building is None else building - 1
        say = desk.letter_wording(comparison.case.customer)
        pages = tuple(ANALYSES[name].page(say, comparison, at) for name in flags["analyses"])
        options = QuoteOptions(
            rate,
            large_print=flags["large_print"],
            every_line=flags["every_line"],
            exhibits=pages,
            all_rates=flags["all_rates"] or desk.policy.all_rates,
            analyses=flags["analyses"],
        )
        issued = desk.issue(comparison, options, lambda made: write_bytes(pdf, made.pdf), at or 0)
    common.send_quotes(desk)
    click.echo(f"{issued.heading.note}\nWritten to: {pdf}")


@click.command()
@click.argument("file", type=common.PATH)
@common.json_flag
@common.usage_flags
def usage(file: Path, as_json: bool, **flags: Any) -> None:
    """Show what was read from a usage file or a PDF bill."""
    content = read_bytes(file)
    if is_pdf(content):
        with blaming(file):
            _show_bill(content, as_json, common.usage_options(flags))
        return
    if is_case(file, content):
        with blaming(file):
            found = case_usage(load_case(file))
    else:
        del content  # The reader opens the file itself, and a long one is not to be held twice.
        found = read_usage_file(file, common.usage_options(flags))
    if as_json:
        common.print_json(usage_json(found))
    else:
        click.echo(as_text(what_was_read(found)))


def _show_bill(content: bytes, as_json: bool, options: ReadingOptions) -> None:
    # The reader is loaded on first use, to keep it out of the time to start.
    from desktop.exhibits.pdf_bill import bill_json, what_the_bill_says
    from rates_db.usage.pdf.proposal import read_bill, usage_of

    if options != ReadingOptions(btu_factor=options.btu_factor, layouts=options.layouts):
        raise InputError("It is a PDF bill. Leave out every usage-file option but --btu-factor.")
    bill = read_bill(content)
    found = usage_of(bill, options.btu_factor)
    if as_json:
        common.print_json(bill_json(bill, found))
    else:
        click.echo(as_text(what_the_bill_says(bill, found)))
