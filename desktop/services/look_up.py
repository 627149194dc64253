"""A caller's details and bills, by their account number, and the search for that number."""

from collections.abc import Callable
from datetime import date, datetime
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from desktop.services.desk import SHARE_SECONDS, Desk
from desktop.text.wording import counted, wording
from rates_db.base.dates import DAY
from rates_db.base.errors import InputError, quoted
from rates_db.base.json_text import parse_json
from rates_db.model.case import ANY_UTILITY
from rates_db.model.case_file import parse_case
from rates_db.storage import accounts
from rates_db.storage.share import require, within

T = TypeVar("T")

NOT_SET_UP = "Look-up is not set up. An administrator runs `ratedesk accounts load`."
_MONTH_DAYS = 30.4
_STALE_MONTHS = 2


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


class Match(NamedTuple):
    """An account that a search found."""

    account: str
    name: str
    address: str
    mailing_address: str
    phone: str


class Found(NamedTuple):
    matches: list[Match]
    """Any whose number was searched for, and then the rest by name."""
    is_number: bool
    """Whether the text is one account's number, and finds no other."""
    has_more: bool
    advice: str
    """What to do next, if there are no matches or too many."""


def _read(desk: Desk, seconds: float, read: Callable[[Path], T]) -> T:
    """The result of `read` on the folder of accounts, if that answers in time."""
    folder = desk.accounts_folder

    def work() -> T:
        require(folder.parent)
        return read(folder)

    return within(seconds, folder, work)


def find(desk: Desk, text: str, most: int, seconds: float) -> Found | None:
    """The accounts with a number, name, address or phone, or None if look-ups are not set up."""
    search = _read(desk, seconds, lambda folder: accounts.search(folder, text, most))
    if search is None:
        return None
    by_name = sorted(search.others, key=lambda each: each.name.casefold())
    matches = [_match(each) for each in (*search.numbered, *by_name)]
    advice = ""
    if search.has_more:
        advice = f"More than {most} accounts match {quoted(text)}. Add another word."
    elif not matches:
        advice = f"No account matches {quoted(text)}. Try part of the name or address."
    is_number = len(search.numbered) == 1 and not search.others
    return Found(matches, is_number, search.has_more, advice)


def _match(account: accounts.Account) -> Match:
    contact = account.contact()
    return Match(
        account.number, account.name, contact.address, contact.mailing_address, contact.phone
    )


def look_up(desk: Desk, number: str, seconds: float) -> Caller | None:
    """An account's caller, or None if look-ups are not set up."""
    found = _read(desk, seconds, lambda folder: accounts.look_up(folder, number))
    if found is None:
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
    return Caller(case, account.notes, _age_of_bills(case, found.made_at))


def required(desk: Desk, number: str) -> Caller:
    """An account's caller, for a command that cannot go on without one."""
    caller = look_up(desk, number, SHARE_SECONDS)
    if caller is None:
        raise InputError(NOT_SET_UP)
    return caller


def _age(made_at: datetime) -> str:
    day = made_at.astimezone().date()
    days = (date.today() - day).days
    age = "today" if days <= 0 else f"{wording().day(day)}, {counted(days, 'day')} ago"
    return f"Billing data is from {age}."


def _age_of_bills(case: dict[str, Any], made_at: datetime) -> str:
    """The sentence on a caller's data. Today's extract may hold bills that ended long ago."""
    ends = [bill.end for bill in parse_case(case).usage]
    if not ends:
        return _age(made_at)
    last_day = max(ends) - DAY
    months = int((date.today() - last_day).days / _MONTH_DAYS)
    if months < _STALE_MONTHS:
        return _age(made_at)
    sentence = f"The newest bill is {months} months old: it ended {wording().day(last_day)}."
    if made_at.astimezone().date() < date.today():
        return f"{sentence} {_age(made_at)}"
    return sentence
