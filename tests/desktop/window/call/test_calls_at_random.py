"""Whatever a representative does, nothing that leaves the window is of two customers."""

import random
from datetime import date

import pytest
from PySide6.QtWidgets import QApplication

from desktop.draft import operations
from desktop.services import stored_quote
from desktop.services.quote_list import listed
from tests.desktop.window.call.customers import (
    ALDER,
    BIRCH,
    CEDAR,
    buttons,
    enter,
    let_jobs_finish,
    load,
    type_over,
)
from tests.desktop.window.keys import come_back, dialog, press, type_bills, type_text
from tests.helpers import issue, pages_of

CUSTOMERS = (ALDER, BIRCH, CEDAR)
"""The billing system does not have the last."""
STEPS = 70


def named_in(text):
    """The customers of whom a text has any detail."""
    return {who for who in CUSTOMERS if who.word.lower() in text.lower() or who.account in text}


def customers_of(draft):
    therms = {row.therms for row in draft.building.rows}
    return named_in(repr(draft)) | {who for who in CUSTOMERS if str(who.therms) in therms}


class Representative:
    """Types only the details of the customer whose account number shows."""

    def __init__(self, window, seed, mail):
        self.window, self.random, self.mail = window, random.Random(seed), mail

    def caller(self):
        return next(iter(named_in(self.window.caller.account.edit.text())), None)

    def look_up(self):
        enter(self.window, self.random.choice(CUSTOMERS).account)
        if self.random.random() < 0.7:
            let_jobs_finish()

    def retype_and_save(self):
        type_over(self.window, self.window.caller.account, self.random.choice(CUSTOMERS).account)
        self.save()

    def type_details(self):
        window, who = self.window, self.caller()
        if who:
            type_over(window, window.caller.email, who.email)
            window.call.set(("customer", "mailing_address"), f"PO Box 9, {who.word}")
            type_bills(window, [who.therms])

    def clear_usage(self):
        self.window.call.change(operations.clear_usage(self.window.call.draft, date.today()))

    def hold(self):
        press("Ctrl+H")

    def new_call(self):
        press("Ctrl+N")

    def undo(self):
        press(*["Ctrl+Z"] * self.random.randint(1, 4), *["Ctrl+Y"] * self.random.randint(0, 2))

    def answer_a_banner(self):
        names = ("Return to it", "Use the account's", "Keep this call")
        showing = [button for name in names for button in buttons(self.window, name)]
        if showing:
            self.random.choice(showing).click()

    def reopen(self):
        headings = self.window.desk.quotes.search()
        if headings:
            quote = self.window.desk.open_quote(self.random.choice(headings))
            self.window.quoting.reopen(quote, keep_date=self.random.random() < 0.5)

    def save(self):
        self.mail.drafts.clear()
        QApplication.clipboard().clear()
        press("Ctrl+M", "F9")
        assert len(named_in(QApplication.clipboard().text())) <= 1
        for mail in self.mail.drafts:
            words, pdf = (part.get_payload(decode=True) for part in mail.get_payload())
            whole = f"{mail['To']} {words.decode()} {pages_of(pdf)}"
            assert named_in(whole) <= {self.caller()}

    def record_outcome(self):
        who = self.caller()
        if who and self.window.commands["Wrap up"].isEnabled():
            press("F12")
            asking = dialog()
            asking.note.setText(who.word)
            type_text("t")
            press("Return")

    def act(self):
        often = [self.look_up, self.type_details, self.save, self.answer_a_banner, self.undo]
        seldom = [self.retype_and_save, self.clear_usage, self.hold, self.new_call, self.reopen]
        come_back(self.window)
        step = self.random.choice([*often, *often, self.look_up, *seldom, self.record_outcome])
        step()
        return step.__name__


@pytest.mark.parametrize("seed", range(3))
def test_no_letter_note_email_or_outcome_is_of_two_customers(window, tmp_path, mail, seed):
    load(tmp_path, ALDER, BIRCH)
    for who in (ALDER, BIRCH):  # So that there are quotes to reopen, and to record outcomes on.
        issue(window.desk, who.name, account=who.account)
    representative, done, desk = Representative(window, seed, mail), [], window.desk
    for _ in range(STEPS):
        done.append(representative.act())
        for draft in (window.call.draft, *(each.draft for each in window.holding.waiting)):
            whose = customers_of(draft)
            if draft.quote:
                whose |= named_in(desk.quotes.find(draft.quote).account)
            assert len(whose) <= 1, done
    quotes = listed(desk, desk.quotes.search())
    for each in quotes:
        quote = desk.open_quote(each.heading)
        replaced = desk.quotes.numbered(each.heading.replaces)
        whose = named_in(f"{each} {replaced} {quote.case} {pages_of(quote.pdf)}")
        therms = {bill.therms for bill in stored_quote.case_of(quote).usage}
        assert len(whose | {who for who in CUSTOMERS if who.therms in therms}) == 1, done
    assert len(quotes) > 2
