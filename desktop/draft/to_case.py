"""A draft as case data for the engine to validate."""

import copy
from contextlib import suppress

from desktop.draft.model import Data, iso_date, pruned, span_of
from rates_db.base import records
from rates_db.base.dates import DAY, add_months, month_of
from rates_db.base.errors import InputError, Place, Problem
from rates_db.base.money import exactly, plain
from rates_db.usage.cells.units import CCF_IN, USUAL_BTU_FACTOR, check_btu_factor, to_therms


class Translation:
    """It also leads back from a fault in the case to the field that it was typed in."""

    def __init__(self, draft: Data) -> None:
        self.problems: list[Problem] = []
        self.rows: list[list[int]] = []
        self.places: dict[Place, Place] = {}
        self.data = pruned(
            {key: draft.get(key) for key in ("customer", "priced_on", "terms", "factors")}
        )
        self.several = len(draft["sites"]) > 1
        sites = [self._site(at, site) for at, site in enumerate(draft["sites"])]
        if self.several:
            names = (
                site.get("name", "").strip() or f"Building {n}"
                for n, site in enumerate(draft["sites"], 1)
            )
            self.data["buildings"] = [
                pruned({key: site.get(key) for key in ("address", "account", "terms")})
                | made
                | {"name": name}
                for site, made, name in zip(draft["sites"], sites, names, strict=True)
            ]
        else:
            self.data |= sites[0]

    def _site(self, at: int, site: Data) -> Data:
        made: Data = {"meters": pruned(site["meters"])}
        rows = enumerate(map(pruned, site["rows"]))
        filled = [(n, row) for n, row in rows if row.keys() - {"start", "end", "estimated"}]
        dollars = [(n, row) for n, row in filled if row.get("therms", "").startswith("$")]
        spans = [span for row in site["rows"] if (span := span_of(row))]
        estimate: Data = {"shape": site.get("shape") or "heating"}
        if spans and not site.get("days"):
            # The month whose end is nearest to the grid's.
            estimate["through"] = (
                f"{add_months((spans[-1][1] + 14 * DAY).replace(day=1), -1):%Y-%m}"
            )
        self.rows.append([n for n, _ in filled])
        total = site.get("total", "").strip()
        if site.get("days"):
            made["days"] = copy.deepcopy(site["days"])
        elif dollars and filled[1:]:
            text = "Dollars can stand only for one bill, by itself. Enter therms here."
            self.problems.append(Problem(("sites", at, "rows", dollars[-1][0], "therms"), text))
        elif dollars:
            number, row = dollars[0]
            month = month_of(*span) if (span := span_of(row)) else None
            estimate |= {"dollars": row["therms"][1:], "month": month and f"{month:%Y-%m}"}
            self._blame(at, ("sites", at, "rows", number, "therms"))
        elif filled:
            made["usage"] = [
                row
                | {key: iso_date(row[key]) for key in ("start", "end") if key in row}
                | ({"therms": self._therms(at, site, row["therms"])} if "therms" in row else {})
                for _, row in filled
            ]
        elif total:
            in_dollars = total.startswith("$")
            estimate |= (
                {"dollars": total[1:]}
                if in_dollars
                else {"yearly_therms": self._therms(at, site, total)}
            )
            self._blame(at, ("sites", at, "total"))
        if "dollars" in estimate:
            estimate["rate"] = site.get("billed_on")
        if site.get("shape") or estimate.keys() & {"dollars", "yearly_therms"}:
            made["estimate"] = {key: value for key, value in estimate.items() if value is not None}
        if factor := site.get("assumed_btu_factor"):
            self.data["assumed_btu_factor"] = factor
        return made

    def _blame(self, at: int, place: Place) -> None:
        for key in ("dollars", "yearly_therms", "month", "rate"):
            self.places[("sites", at, "estimate", key)] = place

    @exactly
    def _therms(self, at: int, site: Data, typed: str) -> str:
        unit, factor = site["unit"], USUAL_BTU_FACTOR
        if unit == "therms":
            return typed
        if unit in CCF_IN and (given := site.get("btu_factor", "").strip()):
            try:
                factor = check_btu_factor(records.read_number(given))
            except InputError as error:
                problem = error.problems[0].under("sites", at, "btu_factor")
                if problem not in self.problems:
                    self.problems.append(problem)
        elif unit in CCF_IN:
            self.data["assumed_btu_factor"] = str(factor)
        with suppress(InputError):
            return plain(to_therms(records.read_number(typed), unit, factor))
        return typed

    def in_draft(self, problem: Problem) -> Problem:
        place, at = problem.place, 0
        if place[:1] == ("buildings",) and len(place) > 1:
            at, place = int(place[1]), place[2:]
        if place[:1] == ("usage",) and len(place) > 1:
            field = place[2] if len(place) > 2 else "start"
            return Problem(("sites", at, "rows", self.rows[at][int(place[1])], field), problem.text)
        if place[:1] in (("usage",), ("meters",), ("days",), ("estimate",), ("name",)):
            place = ("sites", at, *place)
        return Problem(self.places.get(place, place), problem.text)
