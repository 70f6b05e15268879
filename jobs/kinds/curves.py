"""The job that puts a scenario on a forward curve."""

from dataclasses import dataclass

import pandas as pd

from jobs.job import Job, Priority, Work
from jobs.kinds.price_files import RESULT_SECONDS, ReadJob, series_read
from marketdata.hourly import hourly_curve, unit_of
from marketdata.reading.steps import DAY
from solver.analysis.expected import expected_prices
from solver.arrays import Floats
from solver.errors import InputError
from solver.history.forward import with_forward_curve
from solver.model.scenario import Scenario


@dataclass(frozen=True)
class Forward:
    scenario: Scenario
    # Hour 0 on the curve's clock, and whether the curve reaches back to the start that was asked for.
    start_time: str
    joined: bool
    keeps_shape: bool
    # For each hour to the horizon: the curve, and the expected price without it and with it.
    curve: Floats
    before: Floats
    after: Floats


class ForwardJob(Job[Forward]):
    result_type = Forward
    activity = "Applying the curve"
    priority = Priority.INTERACTIVE
    lifetime = RESULT_SECONDS
    local = True

    curve: ReadJob
    scenario: Scenario
    # The scenario's hour 0, if it has a date.
    start_time: str | None = None
    timezone: str | None = None

    def run(self, work: Work) -> Forward:
        series, commodity, scenario = (series_read(work, self.curve).restored(), self.curve.commodity, self.scenario)
        unit = unit_of(series, commodity)
        if unit.currency != scenario.currency:
            raise InputError(
                f"The curve is priced in {unit.currency} and the scenario in {scenario.currency}. "
                "Correct the curve's unit, or use a scenario in its currency."
            )
        if commodity == "power" and not unit.energy.endswith("Wh"):
            raise InputError(f"The curve is priced in {unit}, a unit for gas. Choose Gas as its price.")
        curve = hourly_curve(series, commodity, self.timezone)
        start = pd.Timestamp(self.start_time) if self.start_time else None
        # A history that ends at 23:00 meets a curve that begins at midnight.
        joined = start is not None and start >= curve.index[0] - pd.Timedelta(hours=1)
        start = start if start is not None and joined else curve.index[0]
        coarse = series.resolution_minutes >= DAY
        shifted = with_forward_curve(scenario, commodity, curve, start, keep_daily_shape=coarse)
        hours = pd.date_range(start.tz_convert(curve.index[0].tz), periods=scenario.horizon, freq="h")
        before, after = (expected_prices(one)[commodity == "gas"] for one in (scenario, shifted))
        shown = curve.reindex(hours, method="nearest").to_numpy()
        return Forward(shifted, f"{hours[0]:%Y-%m-%d %H:%M}", joined, coarse, shown, before, after)


def warm_up() -> None:
    """It has no kernels."""
