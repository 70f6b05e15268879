"""Puts a power series and a gas series on one hourly clock, in the model's units.

A back-test runs on the result, so a missing price is only ever replaced by an earlier one.
"""

import math
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from marketdata.reading import COMMON_UNITS, PriceSeries, Question
from marketdata.reading.steps import DAY, HOUR, MONTH, interval_ends
from marketdata.reading.units import Unit, parse_unit
from marketdata.reading.zones import parse_zone
from solver.errors import InputError
from solver.history.market import Commodity, MarketHistory
from solver.text import counted

LONGEST_FILLED_POWER_GAP = 6  # hours
LONGEST_GAS_CARRY = 7 * 24  # hours

MODEL_ENERGY = {"power": "MWh", "gas": "MMBtu"}
_FUEL_ENERGIES = ("MMBtu", "therm", "GJ")
# Median power price over median gas price, in MMBtu/MWh. Gas plants burn 6 to 12.
_USUAL_HEAT_RATES = (4.0, 20.0)
_POSSIBLE_HEAT_RATES = (2.0, 60.0)
_ONE_HOUR = pd.Timedelta(hours=1)


class UnitMismatch(InputError):
    """The two files' units cannot both be right."""


class NeedsExchangeRate(InputError):
    """Power and gas are priced in different currencies, and no rate was given."""


class BadExchangeRate(InputError):
    """The rate given cannot be right."""


def exchange_factor(currency: str, gas_currency: str, rate: float | None) -> float:
    """What to multiply gas prices by to have them in `currency`. `rate` is its price for one of `gas_currency`."""
    if rate is not None and not 0 < rate < math.inf:
        raise BadExchangeRate(f"The exchange rate must be a number above 0, not {rate:g}.")
    if currency == gas_currency:
        if rate not in (None, 1):
            raise BadExchangeRate(f"Power and gas are both in {currency}. Leave out the rate, or correct a unit.")
        return 1.0
    if rate is None:
        raise NeedsExchangeRate(
            f"Power is priced in {currency} and gas in {gas_currency}. "
            f"Give the exchange rate, in {currency} for one {gas_currency}, or correct a unit."
        )
    return rate


def combine(
    power: PriceSeries, gas: PriceSeries, timezone: str | None = None, exchange_rate: float | None = None
) -> MarketHistory:
    """The hours that both series cover, with power per MWh and gas per MMBtu, both in power's currency.

    Args:
        power: The power prices, as read.
        gas: The gas prices, as read.
        timezone: The market's zone, in which hours and days are counted. By default the power series' own.
        exchange_rate: Power's currency for one of gas's, where they differ. It holds for the whole history.
    """
    _refuse_swapped(power, gas)
    units = unit_of(power, "power"), unit_of(gas, "gas")
    rate = exchange_factor(units[0].currency, units[1].currency, exchange_rate)
    zone = parse_zone(timezone or power.timezone or gas.timezone or "UTC")
    power_hours, gas_hours = _on_hours(power, "power", zone), _on_hours(gas, "gas", zone) * rate

    filled = power_hours.ffill().mask(_gap_lengths(power_hours) > LONGEST_FILLED_POWER_GAP)
    carried = gas_hours.dropna().reindex(filled.index, method="ffill", tolerance=LONGEST_GAS_CARRY * _ONE_HOUR)
    prices = pd.DataFrame({"power": filled, "gas": carried})
    complete = prices.dropna().index
    if complete.empty:
        raise InputError(
            f"The power prices ({_dates(power_hours)}) and the gas prices ({_dates(gas_hours)}) "
            "do not overlap. Download both for the same period."
        )
    prices = prices.loc[complete[0] : complete[-1]]
    notes = [
        *_series_notes(power, "power"),
        *_series_notes(gas, "gas"),
        *_exchange_notes(units[0].currency, units[1].currency, rate),
        *_gap_notes(prices, power_hours, gas_hours),
        *_check_heat_rate(prices.dropna(), *units),
    ]
    if timezone is None and zone.key == "UTC":
        notes.append("Hours and days are counted in UTC. Set the time zone if the market keeps another.")
    return MarketHistory(prices.reindex(complete).reindex(prices.index), units[0].currency, tuple(notes))


def hourly_curve(series: PriceSeries, commodity: Commodity, timezone: str | None = None) -> pd.Series:
    """One series on complete hours, per MWh for power and per MMBtu for gas.

    A price holds until the next one, and the last to the end of its hour, day or month.
    """
    return _on_hours(series, commodity, parse_zone(timezone or series.timezone or "UTC")).ffill()


def unit_of(series: PriceSeries, commodity: Commodity) -> Unit:
    """Raises `Question` if the file states none."""
    if series.unit is None:
        choices = [unit for unit in COMMON_UNITS if commodity == "gas" or unit.endswith("Wh")]
        question = f"{series.file_name or series.name} does not state the unit of its {commodity} prices."
        raise Question("unit", f"{question} Which is it?", choices)
    return parse_unit(series.unit)


def _refuse_swapped(power: PriceSeries, gas: PriceSeries) -> None:
    if power.unit and parse_unit(power.unit).energy in _FUEL_ENERGIES:
        why = f"the power file is priced in {power.unit}, a unit for gas"
    elif power.resolution_minutes >= DAY > gas.resolution_minutes:
        why = "the gas file has prices within the day and the power file has not"
    else:
        return
    raise InputError(f"The files look swapped: {why}. Give the power file first and the gas file second.")


def _in_zone(times: pd.DatetimeIndex, zone: ZoneInfo) -> pd.DatetimeIndex:
    if times.tz is not None:
        return times.tz_convert(zone)
    return times.tz_localize(zone, ambiguous=np.ones(len(times), dtype=bool), nonexistent="shift_forward")


def _on_hours(series: PriceSeries, commodity: Commodity, zone: ZoneInfo) -> pd.Series:
    """The mean price of each hour in the model's unit, NaN where the series has none."""
    prices = series.prices.drop(list(series.untraded))
    if prices.empty:
        raise InputError(f"Nothing was traded in the {commodity} series {series.name}. Choose another series.")
    prices = prices * unit_of(series, commodity).factor_to(MODEL_ENERGY[commodity])
    times, step = pd.DatetimeIndex(prices.index), series.resolution_minutes
    if step == MONTH:
        times = times - pd.to_timedelta(times.day - 1, unit="D")
    starts = _in_zone(times, zone)
    first = starts[0] - pd.Timedelta(minutes=starts[0].minute)
    if step <= HOUR:
        means = prices.groupby(first + (starts - first).floor("h")).mean()
        return means.reindex(pd.date_range(first, means.index[-1], freq="h")).rename(commodity)
    ends = _in_zone(interval_ends(times, step), zone)
    hours = pd.date_range(first, ends[-1], freq="h", inclusive="left")
    latest = starts.searchsorted(hours, side="right") - 1
    covered = (latest >= 0) & (hours < ends[latest])
    return pd.Series(prices.to_numpy()[latest], index=hours, name=commodity).where(covered)


def _gap_lengths(prices: pd.Series) -> pd.Series:
    """For each hour without a price, the length of its gap; 0 elsewhere."""
    missing = prices.isna()
    return missing.groupby((~missing).cumsum()).transform("sum") * missing


def _dates(prices: pd.Series | pd.DataFrame) -> str:
    return f"{prices.index[0]:%Y-%m-%d} to {prices.index[-1]:%Y-%m-%d}"


def _series_notes(series: PriceSeries, commodity: Commodity) -> list[str]:
    unit, energy, name = unit_of(series, commodity), MODEL_ENERGY[commodity], commodity.capitalize()
    notes = []
    if (factor := unit.factor_to(energy)) != 1:
        notes.append(f"{name} was converted from {unit} to {unit.currency}/{energy} (× {factor:.5g}).")
    if series.resolution_minutes < HOUR:
        notes.append(f"{name} was averaged from {series.resolution_minutes} minutes to hours.")
    if commodity == "power" and series.resolution_minutes >= DAY:
        notes.append("Power has no prices within the day, so it shows no daily shape and no short spikes.")
    if series.resolution_minutes > DAY:
        notes.append(f"{name} has one price a week or month. If that is a mean, a back-test knows it too early.")
    return notes


def _exchange_notes(currency: str, gas_currency: str, rate: float) -> list[str]:
    if currency == gas_currency:
        return []
    return [f"Gas was converted at one exchange rate throughout: {rate:g} {currency} for one {gas_currency}."]


def _gap_notes(prices: pd.DataFrame, power_hours: pd.Series, gas_hours: pd.Series) -> list[str]:
    kept = prices.notna().all(axis=1)
    counts = {
        f"Power gaps of up to {LONGEST_FILLED_POWER_GAP} hours were filled with the last price": (
            kept & power_hours.reindex(prices.index).isna()
        ),
        "Longer power gaps were left out": prices["power"].isna(),
        "The last gas price was carried forward where there was none": (kept & gas_hours.reindex(prices.index).isna()),
        f"Hours more than {LONGEST_GAS_CARRY // 24} days after the last gas price were left out": (
            prices["gas"].isna()
        ),
    }
    notes = [
        f"{what}: {counted(hours.sum(), 'hour')}, the first on {hours.idxmax():%Y-%m-%d}."
        for what, hours in counts.items()
        if hours.any()
    ]
    if outside := len(power_hours) - len(prices):
        notes.append(f"Both files cover {_dates(prices)}. Left out beyond that: {counted(outside, 'hour')} of power.")
    return notes


def _check_heat_rate(prices: pd.DataFrame, power_unit: Unit, gas_unit: Unit) -> list[str]:
    power, gas = prices["power"].median(), prices["gas"].median()
    if power <= 0 or gas <= 0:
        return ["Half or more of the power or gas prices are 0 or less. Check that the right series were read."]
    heat_rate = power / gas
    if _USUAL_HEAT_RATES[0] <= heat_rate <= _USUAL_HEAT_RATES[1]:
        return []
    suspects = "both units" if power_unit.currency == gas_unit.currency else "both units and the exchange rate"
    message = (
        f"With power in {power_unit} and gas in {gas_unit}, the market's implied heat rate is "
        f"{heat_rate:,.3g} MMBtu/MWh, where {_USUAL_HEAT_RATES[0]:g} to {_USUAL_HEAT_RATES[1]:g} "
        f"is usual. Check {suspects}, and that the files are not swapped."
    )
    if not _POSSIBLE_HEAT_RATES[0] <= heat_rate <= _POSSIBLE_HEAT_RATES[1]:
        raise UnitMismatch(message)
    return [message]
