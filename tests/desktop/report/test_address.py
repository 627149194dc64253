"""An address on an envelope, however it was typed."""

import pytest

from desktop.report.address import postal_lines

TOWN = "Anytown, IN 46000"


@pytest.mark.parametrize(
    ("typed", "lines"),
    [
        ("12 Main St, Anytown, IN, 46000", ["12 Main St", TOWN]),
        ("12 Main St,Anytown,IN,46000,", ["12 Main St", TOWN]),
        ("12 Main St, Anytown IN 46000", ["12 Main St", TOWN]),
        ("12 Main St Anytown IN 46000", ["12 Main St", TOWN]),
        ("12 Main St Anytown, IN 46000", ["12 Main St", TOWN]),
        ("12 Main St\r\nAnytown\r\nIN\r\n46000\r\n", ["12 Main St", TOWN]),
        ("12 Main St\nAnytown, IN, 46000", ["12 Main St", TOWN]),
        ("12 Main St, Anytown, IN, 46000, USA", ["12 Main St", TOWN]),
        ("12 Main St\nAnytown, IN 46000\nUnited States", ["12 Main St", TOWN]),
        ("12 Main St, Apt 4, Anytown IN 46000", ["12 Main St, Apt 4", TOWN]),
        ("12 Main St, Apt 4 Anytown IN 46000", ["12 Main St, Apt 4", TOWN]),
        ("12 Main St NW Suite 4B Anytown IN 46000", ["12 Main St NW Suite 4B", TOWN]),
        ("PO Box 12345 Anytown IN 46000", ["PO Box 12345", TOWN]),
        ("PO Box 12345, Anytown, IN", ["PO Box 12345", "Anytown, IN"]),
        ("1 Elm, Anytown, Indiana, 46000-1234", ["1 Elm", "Anytown, Indiana 46000-1234"]),
        ("1 Elm, Anytown West Virginia 25000", ["1 Elm", "Anytown, West Virginia 25000"]),
        ("1 Elm, Washington, IN, 47501", ["1 Elm", "Washington, IN 47501"]),
        ("1 Elm, St. Louis, MO, 63101", ["1 Elm", "St. Louis, MO 63101"]),
        ("1 Elm, Anytown, 46000", ["1 Elm", "Anytown 46000"]),
        ("1 Elm, Anytown, ON K1A 0B1, Canada", ["1 Elm", "Anytown, ON K1A 0B1", "Canada"]),
        ("1 Elm\nAnytown, ON K1A 0B1\nCanada", ["1 Elm", "Anytown, ON K1A 0B1", "Canada"]),
        ("1 Elm, Anytown, ON K1A 0B1", ["1 Elm", "Anytown, ON K1A 0B1"]),
        ("1 Elm Ave St Louis MO 63101", ["1 Elm Ave St Louis MO 63101"]),
        ("1 Elm, Anytown", ["1 Elm", "Anytown"]),
        ("12 Oak Ct", ["12 Oak Ct"]),
        ("PO Box 12345", ["PO Box 12345"]),
        ("", []),
    ],
)
def test_the_town_state_and_zip_share_a_line_under_the_street(typed, lines):
    assert postal_lines(typed) == lines
