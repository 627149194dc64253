"""What an administrator has decided for every desk on a machine."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from msgspec import field

from rates_db.base import records
from rates_db.base.errors import InputError, Problem
from rates_db.base.files import blaming, decode, parse_toml, read_bytes
from rates_db.base.records import Record
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.model.layout import Layout
from rates_db.storage.layouts import own_layouts
from rates_db.storage.settings import Settings

FILE_NAME = "policy.toml"
SHARE = "share"
_PROGRAM_DATA = "62AB5D82-FDC1-4DC3-A9DD-070D1D495D97"
"""The id of that known folder."""


class Policy(Record, frozen=True):
    preset: dict[str, str] = field(default_factory=dict)
    """Settings, and `share`, that hold until the user changes them."""
    locked: dict[str, str] = field(default_factory=dict)
    price_overrides: bool = True
    deletion: bool = True
    catalog_editing: bool = True
    analyst_tools: bool = True
    """Whether the window's menu has the catalog and the batches."""
    accounts: str = ""
    """The folder of accounts to look up, if it is not the share's or the desk's own."""
    all_rates: bool = False
    """Whether screen and paper show every rate side by side, until the user chooses otherwise."""
    layouts: tuple[Layout, ...] = ()
    """How to read the utility's own exports."""

    def faults(self) -> Iterator[Problem]:
        for table in ("preset", "locked"):
            try:
                records.read(Settings, _settings_in(getattr(self, table)))
            except InputError as error:
                yield from (problem.under(table) for problem in error.problems)

    def settings(self, chosen: dict[str, object]) -> Settings:
        """The user's choices over the presets, and under what is locked."""
        return records.read(
            Settings, _settings_in(self.preset) | chosen | _settings_in(self.locked)
        )

    def share(self) -> Path | None:
        named = self.locked.get(SHARE) or os.environ.get("RATEDESK_SHARE") or self.preset.get(SHARE)
        found = named or _installed_share()
        return Path(found) if found else None

    def allows_price(self, name: str, catalog: Catalog) -> bool:
        """Whether a call may set a factor. It may always set its own bill's gas price."""
        return self.price_overrides or name in catalog.billed_gas_factors

    def case_faults(self, case: Case, catalog: Catalog) -> Iterator[Problem]:
        for name in case.factors:
            if not self.allows_price(name, catalog):
                text = "Your administrator has turned off price overrides. Clear this."
                yield Problem(("factors", name), text)
        utility = self.locked.get("utility")
        if utility and case.customer.utility != utility:
            text = f'Your administrator has locked the utility to "{utility}". Choose that.'
            yield Problem(("customer", "utility"), text)


def known_layouts(home: Path) -> tuple[Layout, ...]:
    """The user's own layouts, and then the administrator's."""
    return (*own_layouts(home), *load_policy(home).layouts)


def _settings_in(table: dict[str, str]) -> dict[str, object]:
    return {key: value for key, value in table.items() if key != SHARE}


def machine_folder() -> Path:
    """The folder of the machine's policy. Windows is asked: any user can set %ProgramData%."""
    if sys.platform == "win32":
        import ctypes
        from uuid import UUID

        found = ctypes.c_wchar_p()
        # oledll raises if the call fails.
        ctypes.oledll.shell32.SHGetKnownFolderPath(
            UUID(_PROGRAM_DATA).bytes_le, 0, None, ctypes.byref(found)
        )
        folder = Path(found.value or "") / "RateDesk"
        ctypes.windll.ole32.CoTaskMemFree(found)
        return folder
    return Path("/etc/ratedesk")


def _installed_share() -> str:
    """The share that the Windows installer was given."""
    if sys.platform == "win32":
        import winreg

        for root in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            with suppress(OSError), winreg.OpenKey(root, r"Software\RateDesk") as key:
                return str(winreg.QueryValueEx(key, "Share")[0])
    return ""


def policy_path(home: Path) -> Path | None:
    """The machine's policy file or, where it has none, one in the user's own data folder."""
    for path in (machine_folder() / FILE_NAME, home / FILE_NAME):
        if path.exists():
            return path
    return None


def load_policy(home: Path) -> Policy:
    """The policy in force, which allows everything if there is no file."""
    path = policy_path(home)
    if path is None:
        return Policy()
    with blaming(path):
        return records.read(Policy, parse_toml(decode(read_bytes(path))))
