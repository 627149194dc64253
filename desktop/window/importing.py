"""Getting usage and cases into the call, and a case out: files, drops and pastes."""

from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from desktop.draft.model import Data, draft_of, month_rows, site_of, span_of
from desktop.exhibits.samples import sample_path
from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.inputs.usage_grid import UsageGrid
from desktop.window.widgets import prompts
from desktop.window.widgets.jobs import run_job
from rates_db.base.dates import add_months, middle
from rates_db.base.errors import InputError
from rates_db.base.files import blaming, decode, read_bytes, write_bytes
from rates_db.base.json_text import parse_json, to_json
from rates_db.base.money import plain
from rates_db.model.case_file import case_data, is_case, parse_case
from rates_db.usage.model import ReadingOptions, Usage

if TYPE_CHECKING:
    from rates_db.usage.tables.paste import BareNumbers

_KINDS = "Usage and cases (*.csv *.tsv *.txt *.xlsx *.xml *.zip *.json);;All files (*)"


class Importing(QObject):
    done = Signal(str)
    """Sent with a line of news for the toolbar."""

    def __init__(self, call: Call, grid: UsageGrid, parent: QWidget) -> None:
        super().__init__(parent)
        self.call, self.grid, self.window = call, grid, parent

    def choose_file(self) -> None:
        if path := prompts.file_to_open(self.window, "Import usage or open a case", _KINDS):
            self.open(path)

    def open(self, path: Path) -> None:
        with prompts.telling(self.window, "The file was not opened"):
            self.load(path, review=True)

    def open_sample(self, name: str) -> None:
        self.open(sample_path(name))

    def load(self, path: Path, review: bool) -> None:
        """Open a case or a usage file. Without `review`, a doubt is an error, not a dialog."""
        with blaming(path):
            content = read_bytes(path)
            if not is_case(path, content):
                self._read(content, path.name, review)
                return
            data = parse_json(decode(content))
            self.call.begin(draft_of(parse_case(data), keep_date=bool(data.get("priced_on"))))
            self.done.emit(f"Opened {path.name}")

    def paste(self) -> None:
        from rates_db.usage.tables.paste import read_bare_numbers

        text = QGuiApplication.clipboard().text()
        with prompts.telling(self.window, "Nothing was pasted"):
            if not text.strip():
                raise InputError("The clipboard holds no text. Copy the usage first.")
            if numbers := read_bare_numbers(text):
                self._paste_numbers(numbers)
            else:
                self._read(text.encode(errors="replace"), "the pasted text", review=True)

    def _read(self, content: bytes, name: str, review: bool) -> None:
        # The reader is loaded on first use, to keep it out of the time to start.
        from desktop.window.dialogs.import_dialog import ImportDialog
        from rates_db.usage.formats.recognize import Source, open_sources
        from rates_db.usage.reader import read_usage

        def show(sources: list[Source]) -> None:
            dialog = ImportDialog(self.window, name, sources)
            dialog.taken.connect(self.take)
            dialog.open()

        if review:
            failed = partial(prompts.show_error, self.window, f"No usage was read from {name}")
            run_job(self.window, partial(open_sources, content), show, failed, f"Opening {name}")
        else:
            self.take([read_usage(open_sources(content), ReadingOptions())])

    def take(self, buildings: list[Usage]) -> None:
        """Put what was read in the building that is showing, and any more after it."""
        from rates_db.usage.reader import usage_case

        cases = [parse_case(usage_case(usage)) for usage in buildings]
        say, first = wording(), buildings[0]
        with self.call.changing() as draft:
            old, sites = self.call.site, list[Data]()
            for usage, case in zip(buildings, cases, strict=True):
                site = site_of(case) | {
                    "assumed_btu_factor": usage.assumed_btu_factor and str(usage.assumed_btu_factor)
                }
                if len(buildings) > 1 and usage.chosen:
                    site["name"] = usage.chosen.name
                else:
                    kept = ["name", "address", "account", "terms"]
                    if usage.meter_count == 1:
                        kept.append("meters")
                    site |= {key: old[key] for key in kept if key in old}
                sites.append(site)
            draft["sites"][draft["at"] : draft["at"] + 1] = sites
            typed = {
                key: value for key, value in draft["customer"].items() if value not in ("", None)
            }
            draft["customer"] = first.customer | typed
            draft["notes"] = [say(warning) for usage in buildings for warning in usage.warnings]
            if others := [
                given for key, given in first.customer.items() if typed.get(key, given) != given
            ]:
                draft["notes"].append(
                    f"The file is for {', '.join(others)}. Check that it is this caller's."
                )
        self.done.emit(
            f"Read {sum(len(usage.chosen.bills) for usage in buildings if usage.chosen):,} bills"
        )

    def _paste_numbers(self, numbers: "BareNumbers") -> None:
        site, values = self.call.site, numbers.values
        if site.get("days"):
            raise InputError("This usage comes from daily readings. Clear it first, under More.")
        at = 0 if len(values) >= len(site["rows"]) else max(0, self.grid.currentIndex().row())
        if at + len(values) > len(site["rows"]) and (at or site.get("dated")):
            raise InputError(
                f"There are {len(values)} numbers, and {len(site['rows']) - at} rows from "
                "this cell down. Start higher, or paste them with their dates."
            )
        unit = numbers.unit or site["unit"]
        others = [
            row
            for n, row in enumerate(site["rows"])
            if row.get("therms") and not at <= n < at + len(values)
        ]
        if unit != site["unit"] and others:
            raise InputError(
                "These are in another unit than the bills already entered. Clear those first."
            )
        with self.call.changing():
            if len(values) > len(site["rows"]):
                last = (
                    middle(*span)
                    if (span := span_of(site["rows"][-1]))
                    else add_months(date.today(), -1)
                )
                site["rows"] = month_rows(last, len(values))
            site.update(unit=unit, total="")
            for row, value in zip(site["rows"][at:], values, strict=False):
                row.update(therms="" if value is None else plain(value), estimated=None)
        self.done.emit(
            f"Pasted {len(values)} numbers, taken as oldest first. Check them against the months."
        )

    def save_case(self) -> None:
        with prompts.telling(self.window, "The case was not saved"):
            if self.call.comparison is None:
                raise InputError(
                    "A case needs usage, and every field right. What you typed is kept."
                )
            data = case_data(self.call.comparison.case)
            if not self.call.draft.get("priced_on"):
                del data["priced_on"]
            name = self.call.comparison.case.customer.name or "Case"
            if path := prompts.file_to_save(self.window, "Save case", f"{name}.json"):
                write_bytes(path, to_json(data).encode())
                self.done.emit(f"Saved {path.name}")
