"""The quote: a page that answers the call, and a page that shows the work."""

from collections.abc import Iterator, Sequence
from typing import Any

from reportlab.platypus import Flowable, KeepTogether, PageBreak, Spacer

from desktop.exhibits import comparison as tables
from desktop.exhibits.model import Bullets, Exhibit, Table
from desktop.report.letterhead import letterhead
from desktop.report.options import IssueFacts, QuoteOptions
from desktop.report.pages import exhibit_story, paginate
from desktop.report.typeset import BOLD, INK, RULE, TINT, WIDTH, Typesetter, printable
from desktop.text import phrases
from desktop.text.wording import Wording, wording
from rates_db.model.tariff import GROUPS
from rates_db.pricing.advice.lead import is_too_rough
from rates_db.pricing.rates.result import BUDGET, RateResult
from rates_db.pricing.result import Comparison
from rates_db.storage.settings import Settings

SIZES = (9.5, 9, 8.5)
"""Body sizes in points. The first that keeps the quote to two pages is used."""

LARGE_PRINT = 16
_BUILDINGS_ON_FIRST_PAGE = 8
_MOST_COLUMNS = 7


def quote_pdf(
    comparison: Comparison, issue: IssueFacts, settings: Settings, options: QuoteOptions
) -> bytes:
    say = wording(options.language)
    chosen = comparison.rate(options.rate or comparison.claims.featured)
    rates = list(comparison.rates) if options.all_rates else phrases.on_board(comparison)
    if is_too_rough(comparison) and not options.all_rates:
        rates = []
    has_work = options.rate or any(
        rate.code == chosen.code for rate in (*rates, *phrases.on_board(comparison)) if rates
    )
    extras = [
        *([tables.every_line(say, comparison, chosen.code)] if options.every_line else []),
        *options.exhibits,
    ]
    number = issue.number or say.get("quote.draft")
    parts = [number, say.get("quote.not_a_bill")]
    if not options.large_print:
        parts.append(say.get("quote.catalog", version=comparison.catalog_version))

    def build(type_: Typesetter, exhibits: Sequence[Exhibit]) -> tuple[bytes, int]:
        story = [
            *letterhead(say, type_, comparison, issue, settings, options.large_print),
            *_Answer(say, type_, comparison, rates, chosen, settings).story(),
            *([PageBreak(), *_work(say, type_, comparison, rates, chosen)] if has_work else []),
            *(f for exhibit in exhibits for f in (PageBreak(), *exhibit_story(exhibit, type_))),
        ]
        title = f"{say.get('quote.title')} {number}"
        return paginate(story, title, "  ·  ".join(parts), say, min(type_.small, 12))

    if options.large_print:
        return build(Typesetter(LARGE_PRINT, least=LARGE_PRINT), extras)[0]
    for size in SIZES:
        pdf, pages = build(Typesetter(size), ())
        if pages <= 2:
            return build(Typesetter(size), extras)[0] if extras else pdf
    return build(Typesetter(SIZES[0]), extras)[0]


class _Answer:
    def __init__(
        self,
        say: Wording,
        type_: Typesetter,
        comparison: Comparison,
        rates: Sequence[RateResult],
        chosen: RateResult,
        settings: Settings,
    ) -> None:
        self.say, self.type, self.comparison, self.settings = say, type_, comparison, settings
        self.rates, self.chosen = rates, chosen
        in_play = {rate.code for rate in (*phrases.in_play(comparison), chosen)}
        self.in_play = [rate for rate in rates if rate.code in in_play]

    def story(self) -> Iterator[Flowable]:
        say, type_, comparison = self.say, self.type, self.comparison
        answer = type_.text(phrases.outcome(say, comparison), type_.size * 1.25, bold=True)
        yield self._panel([answer, type_.text(" ".join(phrases.read_out(say, comparison)))])
        yield Spacer(0, type_.size * 0.8)
        yield from self._figures() if self.rates else ()
        yield Spacer(0, type_.size * 0.3)
        yield from (type_.labeled(label, text) for label, text in self._in_brief() if text)
        yield Spacer(0, type_.size * 0.7)
        yield self._next_step()

    def _figures(self) -> Iterator[Flowable]:
        say, type_, comparison = self.say, self.type, self.comparison
        yield from self._side_by_side()
        yield type_.note(" ".join(self._table_notes()))
        chart = tables.month_chart(say, comparison, tables.charted(comparison, self.chosen))
        if 0 < len(comparison.buildings) <= _BUILDINGS_ON_FIRST_PAGE:
            yield from _buildings(say, type_, comparison, self.rates, in_cents=False)
        elif chart.series:
            yield type_.chart(chart, type_.size * 9)

    def _panel(self, content: list[Flowable]) -> Flowable:
        return self.type.grid(
            [[content]],
            [WIDTH],
            ("BACKGROUND", (0, 0), (-1, -1), TINT),
            ("LINEBEFORE", (0, 0), (0, -1), 3, INK),
            ("LEFTPADDING", (0, 0), (-1, -1), 10),
            ("TOPPADDING", (0, 0), (-1, -1), 5),
            ("BOTTOMPADDING", (0, 0), (-1, -1), 7),
        )

    def _side_by_side(self) -> Iterator[Flowable]:
        """A column for each rate, in as many rows of columns as the type's size needs."""
        label = self.type.size * 6.4
        fit = max(1, int((WIDTH - label) // (self.type.size * 7.2)))
        for first in range(0, len(self.rates), fit):
            yield KeepTogether([self._columns(self.rates[first : first + fit], label)])

    def _columns(self, rates: Sequence[RateResult], label: float) -> Flowable:
        say, type_, comparison = self.say, self.type, self.comparison

        def small(text: str, bold: bool = False) -> Flowable:
            return type_.text(text, type_.small, bold, right=True)

        rows: list[list[Any]] = [
            [
                "",
                *(
                    [
                        type_.text(phrases.heading(say, r), type_.size * 1.15, True, True),
                        small(self._subtitle(r)),
                    ]
                    for r in rates
                ),
            ],
            ["", *(small(phrases.standing(say, rate, comparison), bold=True) for rate in rates)],
            *(
                [say.get(f"group.{g}"), *(phrases.group_cell(say, r, g, comparison) for r in rates)]
                for g in GROUPS
            ),
            [
                say.get("heading.total"),
                *(printable(phrases.total_cell(say, rate)) for rate in rates),
            ],
            [
                "",
                *(
                    [
                        small(phrases.monthly(say, r, comparison)),
                        small(phrases.remark(say, r, comparison)),
                    ]
                    for r in rates
                ),
            ],
        ]
        total, big = len(rows) - 2, type_.size * 1.25
        best = [at for at, rate in enumerate(rates, 1) if rate.code == comparison.claims.best]
        width = min((WIDTH - label) / len(rates), WIDTH / 3)
        return type_.grid(
            rows,
            [label, *[width] * len(rates)],
            ("ALIGN", (1, 0), (-1, -1), "RIGHT"),
            ("FONT", (0, total), (-1, total), BOLD, big, big * 1.25),
            ("LINEBELOW", (0, 1), (-1, 1), 0.7, INK),
            ("LINEBELOW", (0, 2), (-1, total - 2), 0.3, RULE),
            ("LINEABOVE", (0, total), (-1, total), 0.7, INK),
            ("BOTTOMPADDING", (0, -1), (-1, -1), 4),
            *(("BOX", (at, 0), (at, -1), 1.2, INK) for at in best if comparison.claims.is_contest),
            spaceAfter=2,
        )

    def _subtitle(self, rate: RateResult) -> str:
        is_own = rate.utility.code == self.comparison.case.customer.utility
        return (is_own and rate.tariff.short_name) or rate.utility.short_name

    def _table_notes(self) -> Iterator[str]:
        say, comparison = self.say, self.comparison
        yield say.get("quote.rounded", span=comparison.span)
        cells = (phrases.group_cell(say, r, g, comparison) for r in self.rates for g in GROUPS)
        if any(cell.endswith(phrases.PARTLY) for cell in cells):
            yield say.get("quote.partly")

    def _in_brief(self) -> Iterator[tuple[str, str]]:
        say, comparison = self.say, self.comparison
        yield say.get("unconfirmed.label"), phrases.not_confirmed(say, self.rates)
        notes = [say(warning) for warning in comparison.warnings]
        for rate in self.in_play:
            notes += phrases.rate_notices(say, rate)
        unsaid = [rate for rate in self.in_play if rate is not comparison.put_forward]
        notes += [phrases.fixed_note(say, rate, comparison) for rate in unsaid]
        yield say.get("heading.warnings"), " ".join(filter(None, notes))
        assumed = [say(a.text, "brief").rstrip(".") for a in phrases.assumptions_of(self.in_play)]
        if assumed:
            yield say.get("heading.assumed"), f"{'; '.join(dict.fromkeys(assumed))}."
        omitted = (
            f"{', '.join(say(missing.label) for missing in rate.omissions)} ({say(rate.title)})"
            for rate in unsaid
            if rate.omissions and not (comparison.knows_utility and rate is comparison.now.rate)
        )
        if listed := "; ".join(omitted):
            yield say.get("heading.not_included"), f"{listed}."
        for rate in unsaid:
            exits = (say(clause.text) for clause in rate.conditions if clause.kind == "exit")
            yield say.get("quote.leaving", rate=rate.title), " ".join(exits)

    def _next_step(self) -> Flowable:
        say, phone = self.say, self.settings.phone
        steps = [phrases.how_to_call(say, phone, self.comparison.put_forward is not None)]
        if question := phrases.question(say, self.comparison):
            steps.insert(0, say.get("quote.confirm", question=question))
        step = self.type.labeled(say.get("quote.next_step"), " ".join(steps), self.type.size)
        return self._panel([step, self.type.text(say.get("quote.disclaimer"), self.type.small)])


def _buildings(
    say: Wording,
    type_: Typesetter,
    comparison: Comparison,
    rates: Sequence[RateResult],
    in_cents: bool,
) -> Iterator[Flowable]:
    for part in tables.buildings_table(say, comparison, rates, in_cents):
        yield from type_.table(part) if isinstance(part, Table) else [type_.note(str(part))]


def _work(
    say: Wording,
    type_: Typesetter,
    comparison: Comparison,
    rates: Sequence[RateResult],
    chosen: RateResult,
) -> Iterator[Flowable]:
    if len(comparison.buildings) > _BUILDINGS_ON_FIRST_PAGE:
        yield from _buildings(say, type_, comparison, rates, in_cents=True)
    shown = [rate for rate in rates if rate.code != BUDGET]
    if len(shown) > _MOST_COLUMNS:
        shown = [rate for rate in shown if rate is comparison.now.rate]
    shown += [] if any(rate.code == chosen.code for rate in shown) else [chosen]
    yield from type_.table(tables.by_month(say, comparison, shown))
    if chosen.total is not None:
        yield from type_.table(tables.items_table(say, chosen))
        yield type_.note(phrases.fixed_note(say, chosen, comparison) or say.get("quote.rounding"))
    assumed = " ".join(say(assumption.text) for assumption in chosen.assumptions)
    omitted = "; ".join(phrases.omission(say, missing) for missing in chosen.omissions)
    reasons = " ".join(say(finding.reason) for finding in chosen.findings)
    for label, text in (
        (phrases.standing(say, chosen, comparison), reasons),
        (say.get("heading.assumed"), assumed),
        (say.get("heading.not_included"), omitted and f"{omitted}."),
    ):
        yield from [type_.labeled(label, text)] if text else []
    conditions = [phrases.condition(say, clause) for clause in chosen.conditions]
    yield from type_.bullets(Bullets(say.get("heading.conditions", rate=chosen.title), conditions))
    sheets = list(dict.fromkeys(phrases.sheet(say, rate) for rate in shown))
    yield from type_.bullets(Bullets(say.get("heading.sheets"), sheets))
