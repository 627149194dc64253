"""catalog: the tariffs, for an analyst."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from desktop.cli import common, publishing
from desktop.exhibits import catalog as views
from desktop.exhibits.checklist import checklist_of
from desktop.exhibits.export import as_text, table_file
from desktop.exhibits.model import Exhibit, Table
from desktop.exhibits.typical_bills import typical_bills_exhibit
from desktop.services import upkeep
from desktop.services.catalog_change import Change, past_entries, signed_off, touched_quotes
from desktop.services.catalog_import import contents_of, open_import
from desktop.services.desk import Desk
from desktop.services.rate_case import read_levels, read_proposal
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.base.files import write_bytes
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.model.tariff import Tariff
from rates_db.storage.catalog import edits
from rates_db.storage.catalog.files import write_folder
from rates_db.storage.catalog.history import withdrawal
from rates_db.storage.catalog.store import CatalogStore
from rates_db.storage.share import within

_HISTORY_SECONDS = 120
_draft = click.option("--draft", is_flag=True, help="Work on the draft, at a desk with a share.")
_on = click.option("--on", "day", type=common.DATE, help="As of this day; by default today.")
_month = click.option("--month", type=click.IntRange(1, 12), help="For this calendar month alone.")
_editing = common.together(
    _draft,
    click.option("--dry-run", is_flag=True, help="Show the change and its effect; save nothing."),
    click.option(
        "--confirm",
        is_flag=True,
        help="Accept what looks like a slip, or an undone correction.",
    ),
)


@click.group()
def catalog() -> None:
    """Browse, change, export and publish the tariff catalog."""


def _store(draft: bool) -> CatalogStore:
    shelf = common.open_desk().shelf
    return shelf.editable(draft) if draft else shelf.in_use()


def _edit(make: Callable[[Catalog, Desk], Contents], why: str, flags: common.Flags) -> None:
    desk = common.open_desk()
    store = desk.shelf.editable(flags["draft"])
    _save(Change(store, make(store.catalog(), desk)), desk, why, flags)


def _editions(desk: Desk) -> list[Contents]:
    if desk.share is None:
        return desk.shelf.editions()
    return within(_HISTORY_SECONDS, desk.share, desk.shelf.editions)


def _save(change: Change, desk: Desk, why: str, flags: common.Flags) -> None:
    if not flags["dry_run"]:
        change.save(desk.user, why, flags["confirm"])
    click.echo(as_text(change.review()))
    if not flags["dry_run"] and not change.is_empty:
        click.echo("\nSaved. `ratedesk catalog touched` lists any valid quotes that this corrects.")
        common.warn(desk, upkeep.check_files(desk))


@catalog.command("list")
@common.json_flag
@_draft
def list_(as_json: bool, draft: bool) -> None:
    """List every version of every tariff."""
    found = _store(draft).catalog()
    tariffs = sorted(found.tariffs, key=found.place_of)
    if as_json:
        common.print_json([_version_json(tariff, found) for tariff in tariffs])
        return
    rows = []
    for tariff in tariffs:
        days = [us_date(day) if day else "" for day in (tariff.effective, found.signed_on(tariff))]
        rows.append([tariff.code, tariff.name, tariff.role, *days])
    table = Table(["Code", "Name", "Role", "Effective", "Signed off"], rows)
    click.echo(as_text(Exhibit(f"Catalog {found.version}", [table])))


def _version_json(tariff: Tariff, found: Catalog) -> dict[str, object]:
    signed_on = found.signed_on(tariff)
    return {
        **{name: getattr(tariff, name) for name in ("code", "name", "role", "utility", "sheet")},
        "effective": tariff.effective.isoformat() if tariff.effective else None,
        "signed_off": signed_on.isoformat() if signed_on else None,
        "catalog_version": found.version,
    }


@catalog.command()
@click.argument("code")
@_on
@_draft
def show(code: str, day: date | None, draft: bool) -> None:
    """Show a rate, laid out like its sheet."""
    store, day = _store(draft), day or date.today()
    found = store.catalog()
    tariff = edits.find_tariff(found, code, day)
    click.echo(as_text(views.rate_sheet(found, tariff, day, store.log())))


@catalog.command()
@_on
@_draft
def checklist(day: date | None, draft: bool) -> None:
    """List every figure that is assumed or not set."""
    click.echo(as_text(checklist_of(_store(draft).catalog(), day or date.today())))


@catalog.command()
@_draft
def log(draft: bool) -> None:
    """Show who changed what, when and why."""
    click.echo(as_text(views.change_log(_store(draft).log())))


@catalog.command("set", context_settings={"ignore_unknown_options": True})
@click.argument("factor")
@click.argument("value", type=common.NUMBER)
@click.option("--from", "effective", type=common.DATE, required=True, help="Its effective date.")
@click.option("--source", required=True, help="The document that gives it.")
@_month
@_editing
def set_(factor: str, value: Decimal, effective: date, source: str, **flags: Any) -> None:
    """Enter a new dated value of a factor."""
    month = flags["month"]
    _edit(
        lambda now, _: edits.factor_value(now, factor, value, effective, source, month),
        source,
        flags,
    )


@catalog.command("degree-days")
@click.argument("place")
@click.argument("month")
@click.argument("count")
@click.option("--source", required=True, help="Where the figure is from.")
@_editing
def degree_days(place: str, month: str, count: str, source: str, **flags: Any) -> None:
    """Enter a month's heating degree days."""
    _edit(lambda now, _: edits.degree_days(now, place, month, count), source, flags)


@catalog.command()
@click.argument("name")
@click.option("--from", "effective", type=common.DATE, help="The entry's effective date.")
@_month
@click.option("--reason", required=True, help="Why, for the log.")
@_editing
def withdraw(name: str, effective: date | None, reason: str, **flags: Any) -> None:
    """Take a rate's version or a factor's value out of use."""
    desk = common.open_desk()
    store = desk.shelf.editable(flags["draft"])
    entry = edits.entry_to_withdraw(store.catalog(), name, effective, flags["month"])
    _save(Change(store, withdrawal(store, entry, _editions(desk))), desk, reason, flags)


@catalog.command("sign-off")
@click.argument("code")
@click.option(
    "--does-not-apply",
    "marked",
    multiple=True,
    metavar="NAME",
    help="An unset factor or charge for which nothing is billed. The checklist has the names.",
)
@_on
@_editing
def sign_off(code: str, marked: tuple[str, ...], day: date | None, **flags: Any) -> None:
    """Confirm that a rate, its riders and its gas price are current."""
    as_of = day or date.today()
    _edit(lambda now, desk: signed_off(now, code, as_of, desk.user, marked), "Checked", flags)


@catalog.command("our-utility")
@click.argument("code")
@click.option("--retire-others", is_flag=True, help="Put away every other utility's rates.")
@_editing
def our_utility(code: str, retire_others: bool, **flags: Any) -> None:
    """Say whose catalog this is. Without --retire-others, any that are retired come back."""

    def make(now: Catalog, _: Desk) -> Contents:
        others = now.whole.utilities.keys() - {code} if retire_others else set()
        return edits.our_utility(now, code, others)

    _edit(make, "Chose our utility", flags)


@catalog.command("typical-bills")
@common.proposed_option
@click.option("--therms", default="", help="The levels of use, like 0,50,100.")
@click.option("--out", type=common.PATH, help="Also write a .csv or .xlsx file.")
def typical_bills(proposed: Path, therms: str, out: Path | None) -> None:
    """Show typical bills at present and as proposed. The catalog is not changed."""
    proposal = read_proposal(proposed, common.open_desk().catalog)
    exhibit = typical_bills_exhibit(proposal, read_levels(therms))
    if out:
        write_bytes(out, table_file(exhibit, out))
    click.echo(as_text(exhibit))


@catalog.command()
@click.argument("folder", metavar="DIR", type=common.PATH)
@_draft
def export(folder: Path, draft: bool) -> None:
    """Write the catalog as readable files."""
    write_folder(folder, _store(draft).catalog().contents)
    click.echo(f"Exported to {folder}")


@catalog.command("import")
@click.argument("path", type=common.PATH, required=False)
@click.option("--shipped", is_flag=True, help="Add what this release ships and the catalog lacks.")
@click.option("--reason", "--source", "reason", help="Why; for prices, the filing they are from.")
@click.option("--state", default="", help="The state to take from an EIA or NOAA download.")
@click.option("--factor", default="", help="The gas price that the EIA's figures stand in for.")
@_editing
def import_(path: Path | None, shipped: bool, reason: str | None, **flags: Any) -> None:
    """Add catalog files, a table of prices, or an EIA or NOAA download: all of it, or none."""
    if bool(path) == shipped:
        raise InputError("Give a folder or a file to import, or --shipped.")
    why = reason or f"Imported from {path.name if path else 'the release'}"
    desk = common.open_desk()
    store = desk.shelf.editable(flags["draft"])
    now = store.catalog()
    if path:
        file = open_import(path, now)
        contents = contents_of(file, now, reason or "", flags["state"], flags["factor"])
    else:
        contents = edits.newly_shipped(now)
    _save(Change(store, contents, past_entries(store, _editions(desk))), desk, why, flags)


@catalog.command()
@_draft
def touched(draft: bool) -> None:
    """List the valid quotes that a correction touches."""
    desk = common.open_desk(quotes=True)
    click.echo(as_text(touched_quotes(desk, _store(draft).catalog())))


for each in publishing.COMMANDS:
    catalog.add_command(each)
