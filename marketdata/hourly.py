"""Puts a power series and a gas series on one hourly clock, in the model's units.

A back-test runs on the result, so a missing price is only ever replaced by an earlier one.
"""

import math
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from marketdata.reading import COMMON_UNITS, PriceSeries, Question
from marketdata.reading.steps import DAY, HOUR, LONGEST_HELD_GAP, MONTH, held_until, interval_ends
from marketdata.reading.units import Unit, parse_unit
from marketdata.reading.zones import parse_zone
from solver.arrays import Floats
from solver.errors import InputError
from solver.history.market import Commodity, MarketHistory
from solver.text import counted

MODEL_ENERGY = {"power": "MWh", "gas": "MMBtu"}
_FUEL_ENERGIES = ("MMBtu", "therm", "GJ")
# Median power price over median gas price, in MMBtu/MWh. Gas plants burn 6 to 12.
_USUAL_HEAT_RATES = (4.0, 20.0)
_POSSIBLE_HEAT_RATES = (2.0, 60.0)
_LONGEST_GAS_CARRY = pd.Timedelta(days=7)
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
    power_hours = _on_hours(power, "power", zone)
    gas_hours = _on_hours(gas, "gas", zone)

    carried = gas_hours["price"].dropna().reindex(power_hours.index, method="ffill", tolerance=_LONGEST_GAS_CARRY)
    prices = pd.DataFrame({"power": power_hours["price"], "gas": carried * rate})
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


def _on_hours(series: PriceSeries, commodity: Commodity, zone: ZoneInfo) -> pd.DataFrame:
    """For each hour, `price` in the model's unit, and whether the series has `quoted` one for it.

    A price holds until the next, unless the gap is long. Each is weighted by the time that it holds in the hour.
    """
    prices = series.prices.drop(list(series.untraded))
    if prices.empty:
        raise InputError(f"Nothing was traded in the {commodity} series {series.name}. Choose another series.")
    values = prices.to_numpy() * unit_of(series, commodity).factor_to(MODEL_ENERGY[commodity])
    times = pd.DatetimeIndex(prices.index)
    step = series.resolution_minutes
    if step == MONTH:
        times = times - pd.to_timedelta(times.day - 1, unit="D")
    starts = _in_zone(times, zone)
    ends = _in_zone(interval_ends(times, step), zone) if step >= DAY else interval_ends(starts, step)
    first_hour = starts[0] - pd.Timedelta(minutes=starts[0].minute)
    hours = pd.date_range(first_hour, ends[-1], freq="h", inclusive="left")

    def in_hours(instants: pd.DatetimeIndex) -> Floats:
        return np.asarray((instants - first_hour) / _ONE_HOUR)

    held = in_hours(held_until(starts, step, ends))
    # Cut time into pieces that lie within one hour and under one price.
    cuts = np.unique(np.concatenate([in_hours(starts), held, np.arange(len(hours) + 1)]))
    piece_starts = cuts[:-1]
    latest = np.searchsorted(in_hours(starts), piece_starts, side="right") - 1
    lengths = np.diff(cuts) * ((latest >= 0) & (piece_starts < held[latest]))

    def hourly_sum(weights: np.ndarray) -> pd.Series:
        return pd.Series(np.bincount(piece_starts.astype(int), weights, len(hours))[: len(hours)], hours)

    quoted = hourly_sum(lengths * (piece_starts < in_hours(ends)[latest])) > 0
    return pd.DataFrame({"price": hourly_sum(lengths * values[latest]) / hourly_sum(lengths), "quoted": quoted})


def _dates(prices: pd.DataFrame) -> str:
    return f"{prices.index[0]:%Y-%m-%d} to {prices.index[-1]:%Y-%m-%d}"


def _series_notes(series: PriceSeries, commodity: Commodity) -> list[str]:
    unit, energy, name = unit_of(series, commodity), MODEL_ENERGY[commodity], commodity.capitalize()
    notes = []
    if (factor := unit.factor_to(energy)) != 1:
        notes.append(f"{name} was converted from {unit} to {unit.currency}/{energy} (× {factor:.5g}).")
    if series.resolution_minutes < HOUR:
        notes.append(f"{name} was averaged to hours, each price weighted by how long it holds.")
    if commodity == "power" and series.resolution_minutes >= DAY:
        notes.append("Power has no prices within the day, so it shows no daily shape and no short spikes.")
    if series.resolution_minutes > DAY:
        notes.append(f"{name} has one price a week or month. If that is a mean, a back-test knows it too early.")
    return notes


def _exchange_notes(currency: str, gas_currency: str, rate: float) -> list[str]:
    if currency == gas_currency:
        return []
    return [f"Gas was converted at one exchange rate throughout: {rate:g} {currency} for one {gas_currency}."]


def _gap_notes(prices: pd.DataFrame, power_hours: pd.DataFrame, gas_hours: pd.DataFrame) -> list[str]:
    kept = prices.notna().all(axis=1)
    counts = {
        f"Power gaps of up to {LONGEST_HELD_GAP // HOUR} hours were filled with the last price": (
            kept & ~power_hours["quoted"].reindex(prices.index)
        ),
        "Longer power gaps were left out": prices["power"].isna(),
        "The last gas price was carried forward where there was none": (
            kept & ~gas_hours["quoted"].reindex(prices.index, fill_value=False)
        ),
        f"Hours more than {_LONGEST_GAS_CARRY.days} days after the last gas price were left out": (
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
