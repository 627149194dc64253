"""A weather rider for some classes, on a rate priced by its read date, from the forms alone."""

from decimal import Decimal

from PySide6.QtWidgets import QApplication, QPushButton

from desktop.window.forms.controls import OneOf, SomeOf
from rates_db.model.tariff import WeatherRider
from tests.desktop.window.catalog.analyst import add_part, begin, fill, open_part


def test_a_weather_rider_is_entered_and_is_refused_without_its_figures(window):
    form = begin(window, "New version")
    fill(open_part(form), priced_by="read_date")
    charge = add_part(form, "A weather rider, by degree days")
    fill(charge, per="mcf", price="1.6261")
    form.review()
    assert form.change is None

    fill(charge.controls["weather"], heat="0.012576", base="1.0556")
    when = charge.controls["when"]
    when.findChild(QPushButton).click()
    QApplication.processEvents()
    when.findChild(OneOf).choose("class")
    when.findChild(SomeOf).boxes["school"].setChecked(True)
    form.review()
    tariff = form.change.after.versions["D40"][-1]
    rider = tariff.charges[-1]
    assert (tariff.priced_by, rider.when) == ("read_date", {"class": ("school",)})
    assert rider.weather == WeatherRider(Decimal("0.012576"), Decimal("1.0556"))
