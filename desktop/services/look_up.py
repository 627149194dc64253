"""A caller's details and bills, by their account number."""

from datetime import date, datetime
from typing import Any, NamedTuple

from desktop.services.desk import SHARE_SECONDS, Desk
from desktop.text.wording import counted, wording
from rates_db.base.errors import InputError, quoted
from rates_db.base.json_text import parse_json
from rates_db.model.case import ANY_UTILITY
from rates_db.storage import accounts
from rates_db.storage.share import require, within


class Caller(NamedTuple):
    case: dict[str, Any]
    """A case file's data."""
    notes: str
    age: str
    """A sentence on how old the data is."""

    @property
    def account(self) -> str:
        """The number as the billing system writes it."""
        return str(self.case["customer"].get("account", ""))

    @property
    def name(self) -> str:
        return str(self.case["customer"].get("name", ""))


def look_up(desk: Desk, number: str, seconds: float) -> Caller | None:
    """An account's caller, or None if look-ups are not set up."""
    folder = desk.accounts_folder

    def read() -> accounts.LookUp | None:
        require(folder.parent)
        return accounts.look_up(folder, number)

    if (found := within(seconds, folder, read)) is None:
        return None
    age, account = _age(found.made_at), found.account
    if account is None:
        raise InputError(f"There is no account {quoted(number)}. {age}")
    if account.error:
        whose = ", ".join(filter(None, (account.number, account.name)))
        raise InputError(f"The bills of account {whose} could not be read: {account.error}")
    case = parse_json(account.case)
    if case["customer"].get("utility", ANY_UTILITY) == ANY_UTILITY:
        case["customer"]["utility"] = desk.utility
    return Caller(case, account.notes, age)


def required(desk: Desk, number: str) -> Caller:
    """An account's caller, for a command that cannot go on without one."""
    if (caller := look_up(desk, number, SHARE_SECONDS)) is None:
        raise InputError("Look-up is not set up. An administrator runs `ratedesk accounts load`.")
    return caller


def _age(made_at: datetime) -> str:
    day = made_at.astimezone().date()
    days = (date.today() - day).days
    age = "today" if days <= 0 else f"{wording().day(day)}, {counted(days, 'day')} ago"
    return f"Billing data is from {age}."
