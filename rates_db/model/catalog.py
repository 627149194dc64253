"""The catalog as the engine sees it: everything in memory, and never changed."""

from collections import Counter
from datetime import date
from functools import cached_property

from rates_db.base.records import write
from rates_db.model.contents import Contents, SignOff, checksum, in_service
from rates_db.model.derived_rates import regular_rate
from rates_db.model.factors import SUPPLIER_PRICE, THERMS_IN
from rates_db.model.tariff import VOLUMES, Charge, Tariff
from rates_db.model.weather import Climate


class Catalog:
    def __init__(self, contents: Contents, with_retired: bool = False) -> None:
        self.contents = contents
        """Everything that it holds. The attributes below leave out what is retired."""
        active = contents if with_retired else in_service(contents)
        self.tariffs = active.tariffs
        self.utilities = {u.code: u for u in sorted(active.utilities, key=lambda u: not u.ours)}
        self.ours = next((u for u in self.utilities.values() if u.ours), None)
        self.factors = {factor.name: factor for factor in active.factors}
        self.questions = {question.name: question for question in active.questions}
        self.versions: dict[str, list[Tariff]] = {}
        for tariff in sorted(self.tariffs, key=lambda tariff: tariff.effective or date.min):
            self.versions.setdefault(tariff.code, []).append(tariff)
        self._regular_rates: dict[object, Tariff] = {}
        self._rates: dict[date, list[Tariff]] = {}
        self._climates: dict[str, Climate] = {}
        self._names_used: dict[str, frozenset[str]] = {}

    @cached_property
    def whole(self) -> "Catalog":
        """The catalog with its retired utilities in service."""
        is_whole = len(self.utilities) == len(self.contents.utilities)
        return self if is_whole else Catalog(self.contents, with_retired=True)

    @cached_property
    def version(self) -> str:
        """A checksum of the contents: two desks with the same version price alike."""
        data = write(self.contents)
        for name in ("utilities", "factors", "tariffs", "sign_offs"):
            data[name] = sorted(map(checksum, data.get(name, ())))
        if "questions" in data:
            data["questions"] = sorted(map(checksum, data["questions"]))
        return checksum(data)

    @property
    def places(self) -> list[str]:
        return list(self.contents.degree_days)

    @cached_property
    def usual_place(self) -> str:
        """The weather place for a customer whose utility is not known: ours, or the commonest."""
        utilities = [self.ours] if self.ours else self.utilities.values()
        places = Counter(sorted(each.weather_place for each in utilities))
        return places.most_common(1)[0][0]

    def climate(self, place: str) -> Climate:
        if place not in self._climates:
            self._climates[place] = Climate(place, self.contents.degree_days.get(place, {}))
        return self._climates[place]

    def tariff(self, code: str, day: date) -> Tariff:
        """The version in force on `day`, or the first version when none is yet."""
        versions = self.versions[code]
        for version in reversed(versions):
            if (version.effective or day) <= day:
                return version
        return versions[0]

    def as_billed(self, code: str, day: date) -> Tariff:
        """The version in force. For a base rate it is the regular rate, which has the gas."""
        tariff = self.tariff(code, day)
        if tariff.role != "base":
            return tariff
        for rate in (self.tariff(other, day) for other in self.codes("rate")):
            if rate.fixed_bill and code in rate.fixed_bill.base_rates:
                return self.regular_rate(tariff, rate)
        return tariff

    def regular_rate(self, base: Tariff, fixed: Tariff) -> Tariff:
        """The rate that a fixed bill's customer would otherwise pay. It is made once and kept."""
        if fixed not in self.versions[fixed.code]:
            return regular_rate(base, fixed)  # It was made for one caller.
        key = (base.code, base.effective, fixed.code, fixed.effective)
        if key not in self._regular_rates:
            self._regular_rates[key] = regular_rate(base, fixed)
        return self._regular_rates[key]

    @cached_property
    def change_dates(self) -> list[date]:
        """Every day on which a version, a charge or a factor's value begins or ends, in order."""
        days = {entry.effective for factor in self.factors.values() for entry in factor.values}
        for tariff in self.tariffs:
            days.add(tariff.effective)
            days.update(day for charge in tariff.charges for day in (charge.starts, charge.ends))
        return sorted(filter(None, days))

    def sign_off(self, tariff: Tariff) -> SignOff | None:
        """The newest sign-off of a version."""
        return self._signed.get((tariff.code, tariff.effective))

    def signed_on(self, tariff: Tariff) -> date | None:
        signed = self.sign_off(tariff)
        return signed.on if signed else None

    def not_applying(self, tariff: Tariff) -> tuple[str, ...]:
        """The unset factors and charges that a version's sign-off marks "does not apply"."""
        signed = self.sign_off(tariff)
        return signed.does_not_apply if signed else ()

    @cached_property
    def _signed(self) -> dict[tuple[str, date | None], SignOff]:
        """The newest sign-off of each version, by its code and its effective date."""
        oldest_first = sorted(self.contents.sign_offs, key=lambda sign_off: sign_off.on)
        newest = {sign_off.version: sign_off for sign_off in oldest_first}
        if not newest:
            return {}
        signed = {}
        for tariff in self.tariffs:
            version = checksum(write(tariff))
            if version in newest:
                signed[tariff.code, tariff.effective] = newest[version]
        return signed

    def place_of(self, tariff: Tariff) -> tuple[bool, int, str, str]:
        """The key that tariffs are sorted by: ours first, and then by their positions."""
        is_ours = self.ours is not None and tariff.utility == self.ours.code
        return not is_ours, tariff.position, tariff.role, tariff.code

    def newest(self) -> list[Tariff]:
        """The latest version of every tariff, in the order that they are listed."""
        return sorted((versions[-1] for versions in self.versions.values()), key=self.place_of)

    def rates(self, day: date) -> list[Tariff]:
        """The tariffs that have a column, in column order."""
        if day not in self._rates:
            self._rates[day] = self._rates_on(day)
        return list(self._rates[day])

    def _rates_on(self, day: date) -> list[Tariff]:
        tariffs = (self.tariff(code, day) for code in self.versions)
        rates = [
            tariff
            for tariff in tariffs
            if tariff.role == "rate" and day < (tariff.ends or date.max)
        ]
        return sorted(rates, key=self.place_of)

    def codes(self, role: str) -> list[str]:
        """The codes of the tariffs that have a role, ended ones too."""
        return [code for code, versions in self.versions.items() if versions[-1].role == role]

    def names_used(self, code: str) -> frozenset[str]:
        """The quantities, circumstances and questions of a rate, its taxes and its base rates."""
        if code not in self._names_used:
            own = self.versions[code]
            base_codes = (base for t in own if t.fixed_bill for base in t.fixed_bill.base_rates)
            bases = (version for base in base_codes for version in self.versions[base])
            taxes = (tax for t in own for tax in self.versions.get(t.taxes or "", ()))
            names = {name for tariff in (*own, *bases) for name in tariff.names_used()}
            # Whose gas a tax is on follows from the rate, and is not the caller's to choose.
            names |= {name for tax in taxes for name in tax.names_used() if name in self.questions}
            self._names_used[code] = frozenset(names)
        return self._names_used[code]

    def texts(self, code: str | None = None) -> list[str]:
        """The catalog's own words that a letter can print: all of them, or one tariff's."""
        tariffs = self.versions[code] if code else self.tariffs
        factors = {name for t in tariffs for charge in t.charges for name in charge.factors()}
        asked = {name for tariff in tariffs for name in tariff.names_used()}
        texts = [text for tariff in tariffs for text in tariff.texts()]
        for factor in self.factors.values():
            if not code or factor.name in factors:
                sources = (value.source for value in factor.values if value.basis == "assumed")
                texts += (factor.label, factor.document, *sources)
        for question in self.questions.values():
            if not code or question.name in asked:
                texts += (question.label, question.ask, question.unit, *question.choices)
        return [text for text in dict.fromkeys(texts) if any(map(str.isalpha, text))]

    def without_spanish(self) -> list[str]:
        return [text for text in self.texts() if text not in self.contents.spanish]

    def is_gas(self, name: str) -> bool:
        factor = self.factors[name]
        return factor.is_gas or bool(factor.follows and self.factors[factor.follows].is_gas)

    def gas_charges(self, tariff: Tariff) -> list[Charge]:
        """A tariff's charges for the gas itself.

        They are its supply charges by volume or, if some of those are a supplier's or have a gas
        factor, just those.
        """
        by_volume = [c for c in tariff.charges if c.group == "supply" and c.per in VOLUMES]
        marked = [
            c for c in by_volume if c.billed_by_supplier or any(map(self.is_gas, c.factors()))
        ]
        return marked or by_volume

    @cached_property
    def billed_gas_factors(self) -> set[str]:
        """The gas prices that a customer's own bill or contract can give."""
        tariffs = (self.as_billed(each.code, each.effective or date.min) for each in self.tariffs)
        charges = (charge for tariff in tariffs for charge in self.gas_charges(tariff))
        named = {name for c in charges for price in c.prices() for name in price.factors()}
        return (named | {SUPPLIER_PRICE}) & set(self.gas_factors)

    @cached_property
    def gas_factors(self) -> list[str]:
        """The names of the factors that are some rate's gas price."""
        charges = (c for tariff in self.tariffs for c in self.gas_charges(tariff))
        used = {name for c in charges for price in c.prices() for name in price.factors()}
        names = (name for name in self.factors if name in used or self.is_gas(name))
        return [name for name in names if self.factors[name].unit in THERMS_IN]
