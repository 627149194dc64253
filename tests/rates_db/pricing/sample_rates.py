"""Made-up rates, written as data and laid over the shipped catalog."""

from msgspec.structs import replace

from rates_db.base import records
from rates_db.model.catalog import Catalog
from rates_db.model.catalog_checks import catalog_faults
from rates_db.model.idle_keys import idle_keys
from rates_db.model.question import Question
from rates_db.model.tariff import Tariff

QUESTIONS = (
    Question("member", "Member", "Are you a member?", "yes_no"),
    Question("contract", "Contract demand", "What is your contract demand?", "number", unit="kW"),
)


def rate_of(*charges, **keys):
    """The rate X1, whose charges are c0, c1 and so on."""
    usual = {"label": "A charge", "group": "delivery", "clause": "Rates", "basis": "filed"}
    data = {"code": "X1", "title": "X1", "name": "Sample", "sheet": "Sample", "utility": "nicor"}
    data["charges"] = [{"id": f"c{n}"} | usual | charge for n, charge in enumerate(charges)]
    return records.read(Tariff, data | {"effective": "2020-01-01"} | keys)


def only(catalog, *versions):
    """A catalog whose one rate has these versions."""
    taxes = (tariff for tariff in catalog.contents.tariffs if tariff.role == "tax")
    questions = (*catalog.contents.questions, *QUESTIONS)
    return Catalog(replace(catalog.contents, tariffs=(*taxes, *versions), questions=questions))


def faults(catalog, tariff):
    """What an import of the tariff would be refused for."""
    book = only(catalog, tariff)
    return [str(each) for each in (*idle_keys(tariff, book), *catalog_faults(book))]
