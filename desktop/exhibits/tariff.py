"""A tariff's charges, tests and mechanisms, in the layout of its sheet."""

from collections.abc import Iterator

from desktop.exhibits.model import Cell, Part, Table, right
from desktop.text.wording import number, percent, price, wording
from rates_db.base.dates import us_date
from rates_db.model.tariff import Charge, EligibilityTest, Price, Tariff


def formula(part: Price | None, as_share: bool = False) -> str:
    if part is None:
        return "Not set"
    if part.figure is not None:
        return percent(part.figure) if as_share else price(part.figure)
    if part.product:
        return " × ".join(formula(each, as_share=True) for each in part.product)
    terms = [formula(each, as_share) for each in part.parts]
    how = "higher" if part.higher else "lower"
    return part.factor or (" + ".join(terms) if part.sum else f"the {how} of {' and '.join(terms)}")


def charge_rows(charge: Charge) -> Iterator[list[Cell]]:
    say = wording()
    per: str = charge.per or ""
    if charge.percent_of:
        per = f"of {', '.join(charge.percent_of)}"
    elif charge.minimum_of:
        per = f"minimum of {', '.join(charge.minimum_of)}"
    limits = {
        "without": ", ".join(charge.without),
        "less": charge.less and price(charge.less),
        "above": charge.above,
        "unless under": charge.grace and percent(charge.grace),
        "at most": charge.at_most and f"{formula(charge.at_most.price)} per {charge.at_most.per}",
        "grossed up by": charge.loss,
        "when": charge.when,
        "from": charge.starts and us_date(charge.starts),
        "ended": charge.ends and us_date(charge.ends),
    }
    per = "; ".join((per, *(f"{word} {value}" for word, value in limits.items() if value)))
    as_share = bool(charge.percent_of) or charge.per == "excess_facilities"
    steps: list[tuple[str, Price | None]] = [
        *(
            (f"{'next' if n else 'first'} {number(b.size)}" if b.size else "the rest", b.price)
            for n, b in enumerate(charge.blocks)
        ),
        *(
            (f"{s.name}, up to {number(s.up_to)} CFH" if s.up_to else s.name, s.price)
            for s in charge.meter_sizes
        ),
    ]
    basis = say.get(f"basis.{charge.basis}") if charge.basis else "Factor" if charge.price else ""
    for step, each in steps or [("", charge.price)]:
        label = f"{charge.label}, {step}" if step else charge.label
        yield [label, right(formula(each, as_share)), per.replace("_", " "), basis, charge.clause]


def test_in_words(test: EligibilityTest) -> str:
    texts = {
        "class": f"For {test.who} ({', '.join(test.classes)})",
        "one_meter": "One meter",
        "yearly_therms": f"Over {number(test.over or 0)} therms a year",
        "alternate_fuel": "A backup fuel",
        "not_past_due": "No past-due bills",
        "wait": f"Not within {test.months} months of leaving transportation service",
        "weather": "Use that follows the weather",
    }
    waiver = ", unless waived" if test.waivable else ""
    return f"{texts[test.test]}{waiver} ({test.clause})"


def mechanisms(tariff: Tariff) -> Iterator[Part]:
    if fixed := tariff.fixed_bill:
        yield (
            f"A fixed bill: {fixed.base_label} of base rate {', '.join(fixed.base_rates)} "
            f"({fixed.clause}) and the charges above, ÷ 12. Leaving: {formula(fixed.exit_fee)}, "
            f"{formula(fixed.settlement)} a month left, capped at {percent(fixed.exit_cap)} "
            f"({fixed.exit_clause}). Removal at {percent(fixed.removal_over)} over profile."
        )
    if late := tariff.late_charge:
        parts = (
            f"{formula(b.price, True)} of {f'the first {price(b.size)}' if b.size else 'the rest'}"
            for b in late.blocks
        )
        yield f"Late after {late.due_days} days: {' plus '.join(parts)} ({late.clause})."
    if storage := tariff.storage:
        names = {
            "inject": "Inject a day",
            "withdraw": "Withdraw a day",
            "least": "Least",
            "most": "Most",
        }
        rows = [
            [name, *(right(str(getattr(m, key))) for m in storage.months)]
            for key, name in names.items()
        ]
        yield Table(
            ["% of capacity", *wording().entries["months"]], rows, f"Storage: {storage.source}"
        )
