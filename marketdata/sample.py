"""Generated price files, for trying the Your data page. They are no real market's."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from solver.analysis.paths import draw_paths
from solver.model.scenario import Scenario

_TIMEZONE = "Europe/Berlin"
_FIRST_DAY = "2024-01-08"
_DAYS = 175
_TITLE = "Generated sample prices: simulated by Stoker and not from any real market"


@dataclass(frozen=True)
class SampleFile:
    name: str
    content: bytes


def sample_files(seed: int = 1, days: int = _DAYS) -> tuple[SampleFile, SampleFile]:
    """Hourly power and daily gas prices, as CSV. The same seed gives the same bytes."""
    end = str(np.datetime64(_FIRST_DAY) + days)
    hours = pd.date_range(_FIRST_DAY, end, freq="h", tz=_TIMEZONE, inclusive="left")
    # The horizon's limit is the solver's, and does not bind a simulation.
    paths = draw_paths(_market().model_copy(update={"horizon": len(hours)}), range(1), seed, 1)
    power = pd.Series(paths.power[0, :-1], hours)
    gas = pd.Series(paths.gas[0, :-1], hours)[hours.hour == 0]
    power_rows = (f"{time.isoformat()},{price:.2f}" for time, price in zip(hours, power, strict=True))
    gas_rows = (f"{time:%Y-%m-%d},{price:.3f}" for time, price in gas.items())
    return (
        SampleFile("generated-power.csv", _csv("Time,Generated power price (EUR/MWh)", *power_rows)),
        SampleFile("generated-gas.csv", _csv("Date,Generated gas price (EUR/MMBtu)", *gas_rows)),
    )


def _csv(*lines: str) -> bytes:
    return "\n".join([_TITLE, *lines, ""]).encode()


def _market() -> Scenario:
    """Morning and evening peaks, cheaper weekends, and tight spells of a few days. Hour 0 begins a Monday."""
    hours = np.arange(168)
    peaks = 7 * np.cos(2 * np.pi * (hours - 7.5) / 12) - 12 * (hours >= 120)
    gas = {"level": 9.0, "amplitude": 0, "reversion": 0.004, "volatility": 0.06, "jump_rate": 0}

    def regime(switch_rates: list[float], spike: float, **power: float) -> dict[str, object]:
        shape = {"peak_hour": 15, "profile": peaks.tolist(), "jump_size": {"law": "exponential", "mean": spike}}
        return {"switch_rates": switch_rates, "correlation": 0.4, "power": power | shape, "gas": gas}

    calm = regime([0, 1 / 400], 30, level=68, amplitude=14, reversion=0.12, volatility=4, jump_rate=0.015)
    tight = regime([1 / 120, 0], 70, level=98, amplitude=30, reversion=0.2, volatility=9, jump_rate=0.06)
    return Scenario.from_dict({"start": {"power_price": 55, "gas_price": 9}, "regimes": [calm, tight]})
