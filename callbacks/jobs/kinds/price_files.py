"""Jobs that read uploaded price files. They run where the uploads are, and what they leave expires."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from callbacks.jobs.job import Job, Patience, Work
from solver.analysis.expected import expected_prices
from solver.arrays import Floats
from solver.errors import InputError
from solver.history.fitting.window import local_days
from solver.history.forward import with_forward_curve
from solver.history.market import Commodity, combine, hourly_curve, unit_of
from solver.history.portable import PackedHistory, StoredSeries
from solver.history.reading import Question, ReadOptions, account, read_prices
from solver.history.reading.steps import DAY
from solver.history.sample import sample_curve, sample_files
from solver.model.scenario import HOURS_PER_YEAR, Scenario

Role = Literal["power", "gas", "curve"]

UPLOAD_HOURS = 2
RESULT_SECONDS = 3600
MOST_YEARS = 30
EXPIRED = f"This upload is no longer on the server, which keeps one for at most {UPLOAD_HOURS} hours. Add it again."


@dataclass(frozen=True)
class Upload:
    content: np.ndarray


@dataclass(frozen=True)
class Reading:
    """What a file gave. A fault or a question is a result too, for the page shows it beside the file."""

    series: StoredSeries | None = None
    account: dict[str, str] = field(default_factory=dict)
    problem: str = ""
    # If the problem is a question: the option that answers it, and its choices.
    option: str | None = None
    choices: tuple[str, ...] = ()


class ReadJob(Job[Reading]):
    result_type = Reading
    activity = "Reading the file"
    patience = Patience.NONE
    lifetime = RESULT_SECONDS
    local = True

    role: Role
    commodity: Commodity
    # The upload's key in the cache, or None for the generated sample.
    upload: str | None
    name: str
    options: ReadOptions = ReadOptions()

    def run(self, work: Work) -> Reading:
        content, stored, read = self._content(work), None, {}
        try:
            series = read_prices(content, self.name, self.options)
            stored, read = StoredSeries.of(series), account(series)
            unit_of(series, self.commodity)
        except Question as asked:
            return Reading(stored, read, asked.question, asked.option, asked.choices)
        except InputError as error:
            return Reading(problem=str(error))
        return Reading(stored, read)

    def _content(self, work: Work) -> bytes:
        if self.upload is None:
            return (sample_curve() if self.role == "curve" else sample_files()[self.role == "gas"]).content
        if (upload := work.cache.get(self.upload, Upload)) is None:
            raise InputError(EXPIRED)
        return upload.content.tobytes()


def _series(work: Work, job: ReadJob) -> StoredSeries:
    reading = work.result(job)
    if reading.problem or reading.series is None:
        raise InputError(reading.problem)
    return reading.series


@dataclass(frozen=True)
class Market:
    history: PackedHistory | None = None
    first_day: str = ""
    last_day: str = ""
    notes: tuple[str, ...] = ()
    problem: str = ""


class CombineJob(Job[Market]):
    result_type = Market
    activity = "Putting both files on one clock"
    patience = Patience.NONE
    lifetime = RESULT_SECONDS
    local = True

    power: ReadJob
    gas: ReadJob

    def run(self, work: Work) -> Market:
        power, gas = (_series(work, job).restored() for job in (self.power, self.gas))
        try:
            history = combine(power, gas, self.power.options.timezone)
        except InputError as error:
            return Market(problem=str(error))
        if len(history.prices) > MOST_YEARS * (HOURS_PER_YEAR + 24):
            return Market(problem=f"The files share more than the limit of {MOST_YEARS} years. Shorten one.")
        first, last = local_days(history.prices)[[0, -1]]
        return Market(PackedHistory.of(history), str(first), str(last), history.notes)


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
    patience = Patience.NONE
    lifetime = RESULT_SECONDS
    local = True

    curve: ReadJob
    scenario: Scenario
    # The scenario's hour 0, if it has a date.
    start_time: str | None = None
    timezone: str | None = None

    def run(self, work: Work) -> Forward:
        series, commodity, scenario = (_series(work, self.curve).restored(), self.curve.commodity, self.scenario)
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
    """Reading has no kernels. This loads what pandas and the time zones put off until their first use."""
    read_prices(sample_files(days=1)[0].content, "")
