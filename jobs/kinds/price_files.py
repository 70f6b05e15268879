"""Jobs that read uploaded price files. They run where the uploads are, and what they leave expires."""

from dataclasses import dataclass, field, replace

import numpy as np

from jobs.job import Job, Priority, Work
from marketdata.hourly import combine, unit_of
from marketdata.portable import PackedHistory, StoredSeries
from marketdata.reading import Preview, PriceReader, PriceSeries, Question, ReadOptions, describe, read_prices
from marketdata.sample import sample_files
from solver.errors import InputError
from solver.history.fitting.window import local_days
from solver.history.market import Commodity
from solver.model.scenario import HOURS_PER_YEAR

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
    description: dict[str, str] = field(default_factory=dict)
    preview: Preview | None = None
    problem: str = ""
    # If the problem is a question: the option that answers it, and its choices.
    option: str | None = None
    choices: tuple[str, ...] = ()


class ReadJob(Job[Reading]):
    result_type = Reading
    activity = "Reading the file"
    priority = Priority.INTERACTIVE
    lifetime = RESULT_SECONDS
    local = True

    commodity: Commodity
    # The upload's key in the cache, or None for the generated sample.
    upload: str | None
    name: str
    options: ReadOptions = ReadOptions()

    def run(self, work: Work) -> Reading:
        reader = PriceReader(self._content(work), self.name, self.options)
        reading = Reading()
        try:
            series = reader.read()
            reading = Reading(StoredSeries.of(series), describe(series))
            unit_of(series, self.commodity)
        except Question as asked:
            reading = replace(reading, problem=asked.question, option=asked.option, choices=asked.choices)
        except InputError as error:
            reading = Reading(problem=str(error))
        return replace(reading, preview=reader.preview())

    def _content(self, work: Work) -> bytes:
        if self.upload is None:
            return sample_files()[self.commodity == "gas"].content
        if (upload := work.cache.get(self.upload, Upload)) is None:
            raise InputError(EXPIRED)
        return upload.content.tobytes()


def _series_read(work: Work, job: ReadJob) -> PriceSeries:
    reading = work.result(job)
    if reading.problem or reading.series is None:
        raise InputError(reading.problem)
    return reading.series.restored()


@dataclass(frozen=True)
class Market:
    history: PackedHistory | None = None
    first_day: str = ""
    last_day: str = ""
    notes: tuple[str, ...] = ()
    problem: str = ""
    # Such as "EUR for one GBP", if the files need an exchange rate.
    rate_unit: str = ""


class CombineJob(Job[Market]):
    result_type = Market
    activity = "Putting both files on one clock"
    priority = Priority.INTERACTIVE
    lifetime = RESULT_SECONDS
    local = True

    power: ReadJob
    gas: ReadJob
    # Power's currency for one of gas's. It is not used while they are the same.
    exchange_rate: float | None = None

    def run(self, work: Work) -> Market:
        power = _series_read(work, self.power)
        gas = _series_read(work, self.gas)
        currency = unit_of(power, "power").currency
        gas_currency = unit_of(gas, "gas").currency
        rate_unit = "" if currency == gas_currency else f"{currency} for one {gas_currency}"
        try:
            history = combine(power, gas, self.power.options.timezone, self.exchange_rate if rate_unit else None)
        except InputError as error:
            return Market(problem=str(error), rate_unit=rate_unit)
        if len(history.prices) > MOST_YEARS * (HOURS_PER_YEAR + 24):
            return Market(problem=f"The files share more than the limit of {MOST_YEARS} years. Shorten one.")
        first, last = local_days(history.prices)[[0, -1]]
        return Market(PackedHistory.of(history), str(first), str(last), history.notes, rate_unit=rate_unit)


def warm_up() -> None:
    """Reading has no kernels. This loads what pandas and the time zones put off until their first use."""
    read_prices(sample_files(days=1)[0].content, "")
