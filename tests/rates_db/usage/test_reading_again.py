"""What the reader remembers or frees in one reading does not change the next."""

from copy import deepcopy
from datetime import date, datetime

from rates_db.base.progress import no_progress
from rates_db.usage.formats.recognize import open_sources
from rates_db.usage.model import ReadingOptions
from rates_db.usage.reader import read_usage
from rates_db.usage.tables.readings import SectionReader
from rates_db.usage.tables.section import Column, Section


def starts_of_each(*accounts):
    section = Section([], [Column("From", "start"), Column("Use", "usage")], [])
    reader = SectionReader(section, ",", ReadingOptions(unit="therms"), date(2024, 6, 15))
    for dates in accounts:
        rows = [(number, [cell, "10"]) for number, cell in enumerate(dates, start=2)]
        yield [reading.start for reading in reader.read(rows, no_progress).readings]


def test_the_same_cell_is_read_in_each_accounts_own_order_of_dates():
    us, other = starts_of_each(["3/4/2024", "4/14/2024"], ["3/4/2024", "14/5/2024"])
    assert (us[0], other[0]) == (datetime(2024, 3, 4), datetime(2024, 4, 3))


def test_a_year_that_was_guessed_for_one_account_is_not_given_to_the_next():
    first, second = starts_of_each(["Apr", "May"], ["May", "Jun", "Jul"])
    assert (first[1], second[0]) == (datetime(2024, 5, 1), datetime(2023, 5, 1))


def test_reading_leaves_the_sources_whole():
    sources = open_sources(b"Month,Therms\n2024-01,100\n2024-02,80\n")
    before = deepcopy(sources)
    assert read_usage(sources, ReadingOptions()).chosen.therms == 180
    assert sources == before
