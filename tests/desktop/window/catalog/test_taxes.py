"""Who pays a tax that an analyst makes in the forms."""

from decimal import Decimal

import pytest
from PySide6.QtWidgets import QApplication

from desktop.services.desk import Desk
from desktop.window.forms.controls import OneOf
from rates_db import compare
from tests.desktop.window.catalog.analyst import (
    add_part,
    begin,
    catalog_of,
    editor_of,
    fill,
    open_part,
    pick,
)
from tests.desktop.window.keys import dialog
from tests.helpers import case

PERCENT, BY_THE_THERM = "A percent, such as a tax", "By the therm or CCF"


def save(form):
    form.reason.setText("An ordinance")
    form.save()


def charged(charge_id):
    """What a taxed customer, an exempt one and a school pay for a charge on 1,000 therms."""
    callers = (
        case([1000], priced_on=None),
        case([1000], priced_on=None, customer={"tax_exempt": True}),
        case([1000], "school", priced_on=None),
    )
    bills = (compare(each, Desk().catalog).rate("D40").bills[0] for each in callers)
    return [sum(x.amount for x in bill.lines if x.item.charge == charge_id) for bill in bills]


def test_a_percent_tax_spares_the_exempt(window):
    form = begin(window, "Correct this version")
    fill(add_part(form, PERCENT), price="3")
    save(form)
    taxed, *exempt = charged("percent")
    assert (taxed > 0, exempt) == (True, [0, 0])


@pytest.mark.parametrize(("kind", "price"), [(PERCENT, "3"), (BY_THE_THERM, "0.02")])
def test_every_charge_in_a_set_of_taxes_is_a_tax_that_spares_the_exempt(window, kind, price):
    pick(catalog_of(window).edits["Add"].menu(), "A tax…")
    fill(open_part(form := dialog()), code="city", name="Sample city tax", sheet="An ordinance")
    fill(add_part(form, kind), price=price)
    save(form)
    (charge,) = Desk().catalog.versions["city"][0].charges
    assert (charge.group, charge.when) == ("tax", {"taxable": True})


def test_a_charge_that_is_moved_to_tax_spares_the_exempt_and_says_so(window):
    form = begin(window, "Correct this version")
    fill(add_part(form, "A rider"), price="0.02", group="tax")
    QApplication.processEvents()
    charge = editor_of(form).form
    shown = [each.currentText() for each in charge.controls["when"].findChildren(OneOf)]
    assert shown == ["The customer pays tax", "Yes"]
    fill(charge, label="City tax")
    save(form)
    assert charged("rider") == [Decimal("20.00"), 0, 0]


def test_a_percent_that_is_moved_out_of_tax_is_paid_by_everyone(window):
    form = begin(window, "Correct this version")
    fill(add_part(form, PERCENT), price="3", group="riders")
    QApplication.processEvents()
    save(form)
    taxed, *exempt = charged("percent")
    assert (taxed > 0, exempt) == (True, [taxed, taxed])


def test_a_tax_that_everyone_pays_stays_so_when_it_is_edited(window):
    form = begin(window, "Correct this version", "illinois")
    fill(open_part(form, "charges", 4), label="Fund tax")
    save(form)
    charge = Desk().catalog.versions["illinois"][-1].charges[4]
    assert (charge.label, charge.when) == ("Fund tax", None)
