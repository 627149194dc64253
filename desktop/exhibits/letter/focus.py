"""The advice that a letter words, and the rates whose workings it shows."""

from collections.abc import Iterable

from desktop.exhibits.letter.model import QuoteOptions
from rates_db.advice.accepted import led_by, once_accepted
from rates_db.advice.comparison import Comparison
from rates_db.advice.first_page import first_page
from rates_db.pricing.rates.result import RateResult


def once_each(rates: Iterable[RateResult | None]) -> list[RateResult]:
    """The rates, without None or repeats."""
    return list({rate.code: rate for rate in rates if rate}.values())


class Focus:
    """What one letter is about, given the options that it was asked for with."""

    def __init__(self, comparison: Comparison, options: QuoteOptions) -> None:
        if options.accepted:
            comparison = led_by(comparison, options.accepted)
        self.comparison, self.is_accepted = comparison, bool(options.accepted)
        self.advice = comparison.advice_with_every_rate if options.all_rates else comparison.advice
        if options.accepted:
            self.advice = once_accepted(comparison, self.advice, options.accepted)
        self.page = first_page(comparison, self.advice)
        self.board = self.advice.board
        self.columns = [each for each in self.advice.printed if each.total is not None]
        """The columns whose dollars are on page 1."""
        self.asked = self._rate(options.rate) if options.rate else None

    def _rate(self, code: str) -> RateResult:
        column = self.board.column(code)
        return column.rate if column and column.rate else self.comparison.columns[code]

    @property
    def in_play(self) -> list[RateResult]:
        """The rates shown, less any that are there only to be side by side with the others."""
        rates = once_each(column.rate for column in self.columns)
        if not self.advice.is_side_by_side:
            return rates
        return [rate for rate in rates if rate.is_open or rate.code == self.board.featured]

    @property
    def itemized(self) -> RateResult | None:
        """The rate whose lines are on page 2."""
        if self.asked or not self.in_play:
            return self.asked
        featured = (rate for rate in self.in_play if rate.code == self.board.featured)
        return next(featured, self.in_play[0])
