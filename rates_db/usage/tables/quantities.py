"""Which column is the usage, and what it is multiplied by, weighed by arithmetic.

A column whose heading is not understood never beats one whose heading is. Where two readings of a
table survive, or none does, the user is asked.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from enum import IntEnum
from itertools import permutations

from rates_db.base.delimited import Row
from rates_db.model.units import CCF_IN, THERMS_IN, UNITS
from rates_db.usage.cells.dates import Stamp, is_monthly, is_year, parse_stamp
from rates_db.usage.cells.units import ELECTRIC_UNITS, is_for_any_fuel, unit_in
from rates_db.usage.cells.words import fuel_in, words_of
from rates_db.usage.model import NeedsOption
from rates_db.usage.tables import dials, evidence
from rates_db.usage.tables.dollars import bill_total
from rates_db.usage.tables.evidence import Evidence
from rates_db.usage.tables.headings import AMOUNT, ASIDE, FACTOR, QUANTITY, TAX
from rates_db.usage.tables.section import DATE_ROLES, QUANTITY_ROLES, stated_measure, title_of

UNKNOWN = "unknown"

_SCALE_WORD = re.compile(r"[kmx]|mm|x\d+|\d*e\d+|0+s?|thou|mil|kilo|mega|scaled?|\w+ths|per|/")
_OF_HEAT = re.compile(r"therm|btu|heat|calori|energy")
_THERMS_A_CCF = (Decimal("0.95"), Decimal(5))
"""From the leanest gas, to rich gas at a high pressure."""
_MOST_LISTED = 8


class _Rank(IntEnum):
    """How good a column is as the usage, the best first."""

    USERS_UNIT, THERMS, ENERGY, VOLUME, NO_UNIT, DOUBTFUL, EMPTY = range(7)


def _ask(text: str, columns: Iterable[Evidence]) -> NeedsOption:
    listed = list(columns)[:_MOST_LISTED]
    lines = (text, *(column.described for column in listed))
    return NeedsOption("columns", "\n  ".join(lines), columns=(column.at for column in listed))


def _without_total(meters: Sequence[Evidence]) -> list[Evidence]:
    """Some meters' columns, less any that adds up the others."""
    return [
        each
        for each in meters
        if len(meters) < 3 or not evidence.is_sum(each, [c for c in meters if c is not each])
    ]


class Weighing:
    """Settles the `roles` of the columns of figures, in place."""

    def __init__(
        self,
        preamble: Sequence[Row],
        columns: Sequence[Evidence],
        roles: list[str],
        chosen: Mapping[int, str],
        unit: str | None,
    ) -> None:
        self.columns, self.roles, self.chosen, self.unit = columns, roles, chosen, unit
        named = [unit_in(cell) for column in self._with("unit") for cell in column.filled]
        self.units_beside = {*named, stated_measure(preamble).unit} - {None}
        """The units that a column of units or the title names."""
        self.says_gas = fuel_in(title_of(preamble)) == "gas" or "fuel" in roles

    def _with(self, *roles: str) -> list[Evidence]:
        return [column for column in self.columns if self.roles[column.at] in roles]

    def _give(self, role: str, columns: Iterable[Evidence]) -> None:
        for column in columns:
            self.roles[column.at] = role

    def settle(self) -> None:
        self._sort_out()
        self._find_dial()
        if not set(self.chosen.values()) & set(QUANTITY_ROLES):
            usage = self._usage()
            self._check_heading(usage)
            self._give("usage", usage)
        self._give("billed", [c for c in self._with(AMOUNT, QUANTITY) if self._may_be_dollars(c)])
        try:
            self._settle_factors()
        finally:
            self._give(ASIDE, self._with(QUANTITY, AMOUNT, FACTOR))
            self._settle_dollars()

    def _sort_out(self) -> None:
        """Set apart the candidates for usage that their cells or their fuel rule out."""
        candidates = self._with(QUANTITY, AMOUNT, UNKNOWN, "reading", "peak_day")
        has_gas = any(
            column.heading.fuel == "gas" or self._own_unit(column) not in (None, *ELECTRIC_UNITS)
            for column in candidates
            if column.heading.fuel != "other"
        )
        for column in (each for each in candidates if each.at not in self.chosen):
            heading, role = column.heading, self.roles[column.at]
            is_electric = heading.measure.unit in ELECTRIC_UNITS and has_gas and not heading.fuel
            is_gas_unit = heading.measure.unit in ("therms", "dth") and not is_for_any_fuel(
                column.heading.text
            )
            if column.has_dollar_signs and (role != UNKNOWN or not heading.text):
                self.roles[column.at] = "billed"
            elif is_electric or (heading.fuel == "other" and not is_gas_unit):
                self.roles[column.at] = "other_fuel" if column.is_numeric else ASIDE
            elif heading.fuel == "both" or self._is_another_years(column):
                self.roles[column.at] = ASIDE
            elif role in (QUANTITY, UNKNOWN) and self._is_factor(column):
                self.roles[column.at] = FACTOR

    def _stamps(self) -> list[Stamp]:
        """The dates in the first column that has any."""
        cells = (cell for column in self._with(*DATE_ROLES)[:1] for cell in column.filled)
        return [stamp for stamp in map(parse_stamp, cells) if stamp]

    def _is_another_years(self, column: Evidence) -> bool:
        """Whether its heading names a year that none of the rows is in."""
        named = {int(word) for word in column.heading.unread if is_year(word)}
        years = {stamp.year for stamp in self._stamps() if stamp.year}
        return bool(named and years) and named.isdisjoint(years)

    def _is_factor(self, column: Evidence) -> bool:
        """Whether its figures are those of a Btu factor, and some other column could be the gas."""
        others = self._with(QUANTITY, AMOUNT, UNKNOWN, "reading", "usage")
        if not any(each is not column and each.figures for each in others):
            return False
        if column.heading.measure.unit in ("therms", "dth") and not column.heading.unread:
            volumes = [each for each in others if each.heading.measure.unit in CCF_IN]
            if all(evidence.is_steady(each.figures) for each in volumes):
                return False  # A pilot light can burn about one therm every day.
        words = words_of(column.heading.text).split()
        sizes = (1, 1000) if {"btu", "conversion", "factor"}.intersection(words) else (1,)
        return any(map(column.is_steady_near, sizes))

    def _own_unit(self, column: Evidence) -> str | None:
        """The unit that a column's heading or its first cell names."""
        in_cells = (unit_in(cell) for cell in column.filled[:1] if column.is_numeric)
        return column.heading.measure.unit or next(in_cells, None)

    def _rank(self, column: Evidence) -> _Rank:
        unit = self._own_unit(column)
        if not column.figures:
            return _Rank.EMPTY
        if unit is None and self.roles[column.at] != AMOUNT:
            return _Rank.NO_UNIT
        if unit is None or unit in ELECTRIC_UNITS:
            return _Rank.DOUBTFUL
        if unit == self.unit:
            return _Rank.USERS_UNIT
        if unit == "therms":
            return _Rank.THERMS
        return _Rank.ENERGY if unit in THERMS_IN else _Rank.VOLUME

    def _usage(self) -> list[Evidence]:
        """The usage's column, or one for each meter. Empty if it comes from meter readings."""
        proposed = [
            column
            for column in self._with(QUANTITY, AMOUNT, UNKNOWN)
            if self.roles[column.at] != UNKNOWN or self._own_unit(column)
        ]
        proposed = [column for column in proposed if column.figures] or proposed
        proposed = [c for c in proposed if self.roles[c.at] != AMOUNT] or proposed
        has_dials = any(column.figures for column in self._with("reading"))
        if has_dials:
            proposed = [c for c in proposed if c.figures and self.roles[c.at] != AMOUNT]
        understood = [column for column in proposed if not column.heading.unread]
        if understood:
            return [self._best_of(understood, proposed)]
        if has_dials:
            return [column for column in proposed if self._per_advance(column)][:1]
        if proposed:
            return self._one_for_each_meter(proposed)
        return self._with("delivered")[:1] or self._by_figures_alone()

    def _best_of(self, alike: Sequence[Evidence], others: Sequence[Evidence] = ()) -> Evidence:
        """The best of the columns that give one meter's use, in any units."""
        best = min(alike, key=self._rank)
        unit = self._own_unit(best)
        rivals = [
            c for c in alike if (self._rank(c), self._own_unit(c)) == (self._rank(best), unit)
        ]
        if best.figures and not all(evidence.is_product(rival, best) for rival in rivals):
            raise _ask("More than one column could be the usage. Say which it is.", rivals)
        if self._is_volume(best):
            for other in (c for c in others if c not in alike and self._own_unit(c) in THERMS_IN):
                if self._is_its_therms(other, best):
                    return other
        return best

    def _is_volume(self, column: Evidence) -> bool:
        own = self.unit or self._own_unit(column)
        return any(unit in CCF_IN for unit in ({own} if own else self.units_beside))

    def _is_its_therms(self, energy: Evidence, volume: Evidence) -> bool:
        """Whether the factors prove a column to be a volume's therms. A doubt is asked."""
        scale = (
            CCF_IN.get(self._own_unit(volume) or "", 1) / THERMS_IN[self._own_unit(energy) or ""]
        )
        factors = [c for c in self._with(FACTOR, "btu_factor", "multiplier") if c.figures]
        if factors and evidence.is_product(energy, volume, *factors, scale=scale):
            return True
        each = [ratio / scale for ratio in evidence.ratios(energy, volume)]
        low, high = _THERMS_A_CCF
        if evidence.is_steady(each) and low <= min(each) <= high:
            raise _ask("Either of two columns could be the usage. Say which.", (volume, energy))
        return False

    def _one_for_each_meter(self, proposed: Sequence[Evidence]) -> list[Evidence]:
        """A column for each meter, from headings such as "Boiler CCF" and "Kitchen CCF"."""
        by_name: dict[frozenset[str], list[Evidence]] = {}
        for column in proposed:
            by_name.setdefault(column.heading.unread, []).append(column)
        meters = [self._best_of(alike) for alike in by_name.values()]
        meters = _without_total(meters)
        rivals = [
            column
            for column in self._with(UNKNOWN)
            if column not in meters
            and not column.has_dollar_signs
            and any(evidence.move_together(column, meter) for meter in meters)
        ]
        if rivals or len({self._own_unit(meter) for meter in meters}) > 1:
            raise _ask("It is not clear which column is the usage. Say which.", (*meters, *rivals))
        return meters

    def _by_figures_alone(self) -> list[Evidence]:
        """The usage's columns where no heading says: the only one, or one for each meter."""
        numeric = [column for column in self._with(UNKNOWN) if column.is_numeric]
        numeric = [column for column in numeric if not column.has_dollar_signs]
        if "other_fuel" in self.roles and not numeric:
            return []
        counts = [c for c in numeric if all(25 <= f <= 36 and f == round(f) for f in c.figures)]
        if len(numeric) == 2 and len(counts) == 1 and not counts[0].heading.text:
            self._give("days", counts)
            numeric.remove(counts[0])
        numeric = [c for c in numeric if self.roles[c.at + 1 : c.at + 2] == ["unit"]] or numeric
        are_named = all(column.heading.text for column in numeric)
        if numeric and (len(numeric) == 1 or are_named) and "other_fuel" not in self.roles:
            return _without_total(numeric)
        figures = (c for c in self.columns if c.is_numeric and self.roles[c.at] not in DATE_ROLES)
        raise _ask("It is not clear which column holds the usage. Say which.", figures)

    def _check_heading(self, usage: Sequence[Evidence]) -> None:
        """Ask about any word that could change the figure, and figures that belie their heading."""
        has_other_fuel = "other_fuel" in self.roles
        for column in usage:
            heading, unread = column.heading, column.heading.unread
            if self.unit is None and any(map(_SCALE_WORD.fullmatch, unread)):
                text = f"{column.name} may be scaled. Say what unit its figures are in."
                raise NeedsOption("unit", text, UNITS)
            is_gas = self.says_gas or heading.fuel == "gas"
            if is_for_any_fuel(column.heading.text) and not is_gas and (unread or has_other_fuel):
                raise _ask(
                    "This column may not be gas. If it is, say that it is the usage.", [column]
                )
            has_cents = any(figure != round(figure) for figure in column.figures)
            is_amount = "amount" in heading.text.lower() and self.roles[column.at] == AMOUNT
            if is_amount and has_cents and not self.units_beside:
                raise _ask("This column may be dollars. If it is the usage, say so.", [column])
            if "daily" in unread and self._has_monthly_rows():
                text = "This column may be a daily mean. If it is each bill's usage, say so."
                raise _ask(text, [column])
            if dials.may_be_readings(column, self._with(*DATE_ROLES), self.columns):
                text = "These figures only rise. Say whether they are meter readings or usage."
                raise _ask(text, [column])

    def _has_monthly_rows(self) -> bool:
        return is_monthly([[stamp] for stamp in self._stamps()], "mdy")

    def _per_advance(self, usage: Evidence) -> Decimal | None:
        """The usage for each unit that the meter's dial advanced, if that is steady."""
        previous = next(iter(self._with("previous_reading")), None)
        shown = self._with("reading")
        return evidence.per_advance(usage, shown[0], previous) if shown else None

    def _find_dial(self) -> None:
        """Take a column of any name for the meter's readings, if another is what they rise by."""
        free = [c for c in self._with(UNKNOWN, QUANTITY, AMOUNT) if c.is_numeric and c.figures]
        if "reading" in self.roles or len(free) > _MOST_LISTED:
            return
        for dial, usage in permutations(free, 2):
            is_long = len(evidence.rows_of(dial, usage)) > 3 and dial.at not in self.chosen
            if not is_long or not dials.mostly_rises(dial) or evidence.is_steady(usage.figures):
                continue
            size = evidence.per_advance(usage, dial, None)
            is_understood = self.roles[usage.at] == QUANTITY and not usage.heading.unread
            if size == 1 or (size and is_understood):
                self.roles[dial.at] = "reading"
                if self.roles[usage.at] == UNKNOWN:
                    self.roles[usage.at] = QUANTITY
                return

    def _settle_factors(self) -> None:
        """Keep the factors that the usage is still to be multiplied by."""
        usage = next(iter(self._with("usage") or self._with("reading")), None)
        factors = [c for c in self._with(FACTOR, "multiplier") if c.at not in self.chosen]
        self._give(ASIDE, [c for c in factors if set(c.figures) <= {1}])
        factors = [column for column in factors if self.roles[column.at] != ASIDE]
        if usage is None or not factors:
            return
        is_volume = self._is_volume(usage)
        for column in factors:
            self.roles[column.at] = self._role_of_factor(column, usage, is_volume)
        unsure = [column for column in factors if self.roles[column.at] == FACTOR]
        if unsure:
            text = (
                "This column could change the usage. Say whether it is the Btu factor, a "
                "multiplier that is still to be applied, or to be ignored."
            )
            raise _ask(text, unsure)

    def _role_of_factor(self, column: Evidence, usage: Evidence, is_volume: bool) -> str:
        """A factor's role. It is FACTOR if only the user can tell."""
        role, is_dial = self.roles[column.at], self.roles[usage.at] == "reading"
        is_pressure = role == "multiplier"
        is_of_heat = _OF_HEAT.search(words_of(column.heading.text))
        if is_volume and is_of_heat and "btu_factor" not in self.roles:
            return "btu_factor"
        if is_dial and (is_pressure or all(f == round(f) for f in column.figures)):
            return "multiplier"
        if not (is_volume or is_dial):
            return ASIDE  # Therms have had every factor applied.
        size = self._per_advance(usage)
        if size:
            is_applied = abs(size - 1) > abs(size - column.figures[0])
            return ASIDE if is_applied else role
        if usage.heading.unread:
            return FACTOR  # "Corrected CCF" may have had it applied.
        return role

    def _may_be_dollars(self, column: Evidence) -> bool:
        """Whether a column such as "Amount", which is not the usage, is what was billed."""
        return AMOUNT in column.heading.roles and not column.heading.measure.unit

    def _settle_dollars(self) -> None:
        named = [column for column in self._with("billed") if column.at not in self.chosen]
        others = [c for c in self._with(UNKNOWN, ASIDE, TAX) if c.is_money and c not in named]
        self._give(ASIDE, [*named, *self._with(TAX)])
        is_one_meter = len(self._with("usage") or self._with("reading")) == 1
        if is_one_meter and "billed" not in self.roles:
            is_mixed = any(
                column.figures
                for column in self.columns
                if self.roles[column.at] == "other_fuel" or column.heading.fuel in ("other", "both")
            )
            self._give("billed", filter(None, [bill_total(named, others, is_mixed)]))
        if "delivered" not in self.roles:
            self._give(ASIDE, [c for c in self._with("price") if c.at not in self.chosen])
