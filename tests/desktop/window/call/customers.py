"""Sample customers who share no detail, and a representative's ways with them."""

from typing import NamedTuple

from PySide6.QtTest import QTest

from desktop.window.notices import Banner
from tests.accounts import load_accounts
from tests.desktop.window.keys import come_back, press, type_text
from tests.helpers import MONTHS


class Customer(NamedTuple):
    account: str
    word: str
    """It is in each of their details, and in nobody else's."""
    therms: int

    @property
    def name(self):
        return f"Sample {self.word}"

    @property
    def email(self):
        return f"{self.word.lower()}@example.com"


ALDER = Customer("0071-101", "Alder", 111)
BIRCH = Customer("0072-202", "Birch", 222)
CEDAR = Customer("0073-303", "Cedar", 333)


def load(folder, *customers):
    rows = [
        f"{who.account},{who.name},1 {who.word} St,westfield,commercial,D40,{month},{who.therms}"
        for who in customers
        for month in MONTHS
    ]
    header = "account,name,address,utility,class,current_rate,month,therms"
    load_accounts(folder, "\n".join([header, *rows]))


def type_over(window, field, text):
    come_back(window)
    if window.caller.contact.isAncestorOf(field.edit):
        window.caller.show_contact()
    field.edit.setFocus()
    field.edit.selectAll()
    type_text(text)


def enter(window, number):
    type_over(window, window.caller.account, number)
    press("Return")


def bring(window, qtbot, who):
    enter(window, who.account)
    qtbot.waitUntil(lambda: window.call.draft.customer.name == who.name)


def banners(window):
    return [each for each in window.findChildren(Banner) if each.isVisible()]


def said(window):
    return [each.text.text() for each in banners(window)]


def buttons(window, text):
    return [
        button
        for banner in banners(window)
        for name, button in banner.buttons.items()
        if name.replace("&", "") == text
    ]


def let_jobs_finish():
    QTest.qWait(150)
