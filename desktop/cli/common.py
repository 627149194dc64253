"""The options that several commands take, and the loading and printing that go with them."""

import json
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar, get_args

import click
from msgspec.structs import replace

from desktop.services import upkeep
from desktop.services.desk import SHARE_SECONDS, Desk
from desktop.services.look_up import required
from rates_db.advice.comparison import Comparison
from rates_db.base import records
from rates_db.base.errors import InputError, refuse, unknown
from rates_db.base.files import blaming, decode, read_bytes
from rates_db.base.json_text import parse_json
from rates_db.base.messages import Message
from rates_db.model.case import ANY_UTILITY, Case, CustomerClass, Shape
from rates_db.model.case_file import is_case, parse_case
from rates_db.model.layout import ROLES
from rates_db.model.units import UNITS
from rates_db.pricing.charges.notes import that_matter
from rates_db.storage.database import home_folder
from rates_db.storage.policy import known_layouts
from rates_db.storage.quotes import recovery
from rates_db.usage.formats.recognize import open_sources
from rates_db.usage.model import DialFall, ReadingOptions
from rates_db.usage.reader import read_usage, usage_case

F = TypeVar("F", bound=Callable[..., Any])
Flags = Mapping[str, Any]

PATH = click.Path(path_type=Path, readable=False)
json_flag = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
pdf_option = click.option("--pdf", type=PATH, metavar="OUT", help="Write a PDF.")
proposed_option = click.option(
    "--proposed", type=PATH, required=True, help="The proposed tariff file, or a folder of them."
)


class Checked(click.ParamType):  # type: ignore[type-arg]
    """A value read as a case file's would be."""

    def __init__(self, name: str, read: Callable[[object], object]) -> None:
        self.name, self.read = name, read

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self.read(value)
        except InputError as error:
            self.fail(str(error), param, ctx)


NUMBER = Checked("number", records.read_number)
DATE = Checked("date", records.read_date)


def together(*options: Callable[[F], F]) -> Callable[[F], F]:
    """One decorator that applies several of click's, in the order given."""

    def decorate(function: F) -> F:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def _column(text: object) -> tuple[int, str]:
    number, _, role = str(text).partition("=")
    if not number.isdecimal() or not 0 < int(number[:5]) < 1000:
        raise InputError("Give a column's number, from 1, and its role, like 3=usage.")
    if role not in ROLES:
        raise InputError(unknown(role, "role", ROLES))
    return int(number) - 1, role


usage_flags = together(
    click.option(
        "--unit", type=click.Choice(UNITS, case_sensitive=False), help="The usage's unit."
    ),
    click.option("--btu-factor", type=NUMBER, help="Therms per CCF."),
    click.option("--meter", help='Part of a meter\'s name, or "all" to add them up.'),
    click.option("--date-order", type=click.Choice(("mdy", "dmy")), help="Month or day first."),
    click.option("--decimal", type=click.Choice(("point", "comma")), help="The decimal mark."),
    click.option(
        "--dial-fall", type=click.Choice(get_args(DialFall)), help="Why a meter's reading falls."
    ),
    click.option(
        "--column",
        type=Checked("N=ROLE", _column),
        multiple=True,
        help="What a column holds, like 3=usage.",
    ),
)
case_flags = together(
    usage_flags,
    click.option("--class", "kind", type=click.Choice(get_args(CustomerClass))),
    click.option("--utility", help="The utility that serves the address."),
    click.option("--current-rate", metavar="CODE", help="The rate that the customer is on."),
    click.option("--priced-on", type=DATE, help="The day whose prices to use; by default today."),
    click.option("--fill", type=click.Choice(get_args(Shape)), help="Estimate missing months."),
)
caller_argument = together(
    click.argument("file", type=PATH, required=False),
    click.option("--account", metavar="NUMBER", help="Look this account up, in place of FILE."),
)
analysis_option = click.option(
    "--set", "inputs", multiple=True, metavar="KEY=VALUE", help="An input of an analysis."
)


def open_desk(quotes: bool = False) -> Desk:
    """The desk, in step with its share if that answers soon. Trouble there is only a warning.

    A command that reads `quotes` does not go on while some of them are lost.
    """
    desk = Desk()
    troubles = [*upkeep.take_catalog(desk, SHARE_SECONDS), *upkeep.check_files(desk)]
    if quotes:
        recovery.require_whole(desk.quotes)
        troubles += upkeep.trade_quotes(desk, SHARE_SECONDS)
    warn(desk, troubles, desk.renew_catalog() if desk.share else ())
    return desk


def send_quotes(desk: Desk) -> None:
    warn(desk, upkeep.trade_quotes(desk, SHARE_SECONDS))


def worded(trouble: upkeep.Trouble) -> str:
    remedy = " Run `ratedesk restore` to bring it back." if trouble.kind == "loss" else ""
    return trouble.text + remedy


def warn(desk: Desk, troubles: Sequence[upkeep.Trouble], changes: Sequence[str] = ()) -> None:
    """Print the troubles, the changes to the catalog and the desk's news on standard error."""
    lines = [*dict.fromkeys(map(worded, troubles)), *changes, *desk.take_news()]
    if changes or any(trouble.kind in ("share", "prices") for trouble in troubles):
        lines.append(upkeep.catalog_age(desk))
    if lines:
        click.echo("\n".join(lines), err=True)


def _flagged_options(flags: Flags) -> ReadingOptions:
    names = ("unit", "btu_factor", "meter", "date_order", "decimal", "dial_fall")
    given = {name: flags[name] for name in names}
    return ReadingOptions(**given, columns=dict(flags["column"]))


def usage_options(flags: Flags) -> ReadingOptions:
    """How to read a usage file: by the flags, and by the layouts that the desk knows."""
    return replace(_flagged_options(flags), layouts=known_layouts(home_folder()))


def analysis_inputs_of(settings: Sequence[str]) -> dict[str, Any]:
    inputs: dict[str, Any] = {}
    for setting in settings:
        key, _, value = setting.partition("=")
        key = key.replace("-", "_")
        inputs[key] = value.split(",") if key in ("therms_so_far", "shares") else value
    return inputs


def _given(path: Path | None, flags: Flags, desk: Desk) -> tuple[Any, tuple[Message, ...]]:
    """The case data of a case file, a usage file or an account, and the reader's warnings."""
    account = flags.get("account")
    if (path is None) == (account is None):
        raise click.UsageError("Give a FILE, or --account in its place.")
    content = read_bytes(path) if path else b""
    if path and not is_case(path, content):
        usage = read_usage(open_sources(content), usage_options(flags))
        data = usage_case(usage)
        data["customer"]["utility"] = desk.utility
        return data, usage.warnings
    if _flagged_options(flags) != ReadingOptions():
        kind = "a case" if path else "an account"
        raise InputError(f"It is {kind}, which is in therms. Leave out the usage-file options.")
    if path:
        return parse_json(decode(content)), ()
    caller = required(desk, str(account))
    click.echo(f"{caller.age} {caller.notes}".strip(), err=True)
    return caller.case, ()


def _lay_flags_over(data: dict[str, Any], flags: Flags) -> None:
    """Put what the flags give into a case's data."""
    data["priced_on"] = flags.get("priced_on") or data.get("priced_on")
    overrides = {
        "customer": {
            "class": flags.get("kind"),
            "language": flags.get("lang"),
            "utility": flags.get("utility"),
            "current_rate": flags.get("current_rate"),
        },
        "estimate": {"shape": flags.get("fill")},
        "analysis": analysis_inputs_of(flags.get("inputs", ())),
    }
    for part, values in overrides.items():
        given = {key: value for key, value in values.items() if value is not None}
        own = data.get(part) or {}
        if given and isinstance(own, dict):
            data[part] = own | given


def load(path: Path | None, flags: Flags, desk: Desk) -> tuple[Case, tuple[Message, ...]]:
    """A case, a usage file or an account with the flags laid over it, and the reader's warnings."""
    with blaming(path):
        data, warnings = _given(path, flags, desk)
        if isinstance(data, dict):
            _lay_flags_over(data, flags)
        case = parse_case(data)
        locked_utility = desk.policy.locked.get("utility")
        if locked_utility and case.customer.utility == ANY_UTILITY:
            case = replace(case, customer=replace(case.customer, utility=locked_utility))
        if "utility" in desk.policy.locked or case.customer.utility == desk.utility:
            desk.check_utility(desk.catalog)
        refuse(desk.policy.case_faults(case, desk.catalog))
        return case, warnings


def compared(path: Path | None, flags: Flags, desk: Desk) -> Comparison:
    """The comparison for a command's file or account, with the reader's warnings that matter."""
    case, warnings = load(path, flags, desk)
    with blaming(path):
        comparison = desk.compare(case)
    assumed = (each for rate in comparison.own_rates for each in rate.assumptions)
    return replace(comparison, file_warnings=that_matter(warnings, assumed) if warnings else ())


def check_output(out: Path, *inputs: Path | None) -> None:
    if any(out.resolve() == path.resolve() for path in inputs if path):
        raise InputError("This is the input file. Choose another name for the output.", str(out))


def print_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2))
