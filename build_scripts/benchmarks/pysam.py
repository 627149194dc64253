"""The delivery charges of four rates in NREL's PySAM, as a yardstick and an independent check.

The prices are written here from the filed sheets, not taken from the catalog. PySAM is built for
electricity: a therm is a kWh, spread over its month's hours, so a day's peak is 24 hours' demand.
"""

from calendar import monthrange
from collections.abc import Sequence
from typing import NamedTuple

import PySAM.Utilityrate5 as utilityrate

YEAR = 2023
_ALL = 1e38
_DAYS = [monthrange(YEAR, month)[1] for month in range(1, 13)]


class Sheet(NamedTuple):
    monthly: float
    blocks: Sequence[tuple[float, float]]
    """Each block's upper bound, and its price."""
    demand: Sequence[tuple[float, float]] = ()
    minimum: float = 0


SHEETS = {
    "D40": Sheet(50.56, [(120, 0.3376), (500, 0.2448), (_ALL, 0.2319)]),
    "D50": Sheet(1442.69, [(_ALL, 0.1663)]),
    "STS": Sheet(
        35.50 + 30.50, [(30, 0.5985), (100, 0.4933), (1000, 0.3762), (5000, 0.3162), (_ALL, 0.2705)]
    ),
    "77": Sheet(6575, [(_ALL, 0.0105)], [(10_000, 3.25), (_ALL, 0.108)], 24_000),
}


def hourly(therms: Sequence[int]) -> list[float]:
    return [
        used / (24 * days)
        for used, days in zip(therms, _DAYS, strict=True)
        for _ in range(24 * days)
    ]


def monthly_bills(sheet: Sheet, load: Sequence[float]) -> list[float]:
    """Set up a model and run it for a year."""
    model, schedule = utilityrate.new(), [[1] * 24] * 12
    rates = {
        "en_electricity_rates": 1,
        "rate_escalation": [0],
        "ur_metering_option": 0,
        "ur_monthly_fixed_charge": sheet.monthly,
        "ur_monthly_min_charge": sheet.minimum,
        "ur_ec_sched_weekday": schedule,
        "ur_ec_sched_weekend": schedule,
        "ur_ec_tou_mat": [
            [1, tier, top, 0, price, 0] for tier, (top, price) in enumerate(sheet.blocks, 1)
        ],
        "ur_dc_enable": int(bool(sheet.demand)),
    }
    if sheet.demand:
        tiers = list(enumerate(sheet.demand, 1))
        rates |= {
            "ur_dc_flat_mat": [
                [m, tier, top / 24, price * 24] for m in range(12) for tier, (top, price) in tiers
            ],
            "ur_dc_sched_weekday": schedule,
            "ur_dc_sched_weekend": schedule,
            "ur_dc_tou_mat": [[1, 1, _ALL, 0]],
        }
    model.assign(
        {
            "Lifetime": {
                "analysis_period": 1,
                "inflation_rate": 0,
                "system_use_lifetime_output": 0,
            },
            "SystemOutput": {"gen": [0.0] * len(load), "degradation": [0]},
            "Load": {"load": load},
            "ElectricityRates": rates,
        }
    )
    model.execute()
    return list(model.Outputs.year1_monthly_utility_bill_wo_sys)
