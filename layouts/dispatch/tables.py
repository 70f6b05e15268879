"""The tables of the Dispatch page, the report and the workbook."""

from collections.abc import Iterable, Sequence
from dataclasses import fields, replace

import numpy as np

from layouts.dispatch.readings import check_readings, round_beside
from layouts.dispatch.series import hourly_series
from layouts.dispatch.table import Cell, Column, Table
from layouts.state import Study
from layouts.units import gas_amount, gas_price
from solver.analysis.fans import Fan
from solver.analysis.hedges import HedgeCheck
from solver.analysis.outcomes import Simulation
from solver.analysis.periods import hedge_rates
from solver.arrays import Floats
from solver.model.calendar import Calendar
from solver.model.scenario import Scenario

AGREES = "Agrees"
DIFFERS = "Differs"
# Smaller amounts than this are shown with a decimal.
_LARGE = 100


def period_table(result: Simulation, currency: str) -> Table:
    """Its money adds up as it is shown, along each row and down each column, to the headline."""
    rows = [*result.periods, result.total]
    generation = [row.generation for row in rows]
    running_hours = [row.running_hours for row in rows]
    columns: dict[Column, Sequence[Cell]] = {
        Column("Period"): [row.period.label for row in rows],
        Column("Intrinsic", currency): [row.intrinsic for row in rows],
        Column("Extrinsic", currency): [row.extrinsic for row in rows],
        Column("Value", currency): [row.value for row in rows],
        Column("Per kW-year", currency, 1): [row.value_per_kw_year for row in rows],
        Column("Generation", "MWh", _decimals(generation)): generation,
        Column("Running", "hours", _decimals(running_hours)): running_hours,
        Column("Starts", "number", 1): [row.starts for row in rows],
        Column("Captured price", f"{currency}/MWh", 2): [row.captured_price for row in rows],
    }
    table = Table.of_columns(columns, totalled=True)
    values = _rounded_parts([row.value for row in result.periods], result.value, result.value)
    intrinsics = _rounded_parts([row.intrinsic for row in result.periods], result.intrinsic, result.value)
    shown = [
        (label, intrinsic, value - intrinsic, value, *rest)
        for (label, _, _, _, *rest), intrinsic, value in zip(table.rows, intrinsics, values, strict=True)
    ]
    return replace(table, rounded_rows=shown)


def ticket_table(result: Simulation, study: Study) -> Table:
    """The last row is the same hedge as one strip over the whole period."""
    rows = [*result.periods, result.total]
    power_price = f"{study.scenario.currency}/MWh"
    gas = gas_amount(study.gas_unit)
    price = gas_price(study.scenario.currency, study.gas_unit)
    daily_gas = {Column("Gas a day", gas.unit): [gas.factor * 24 * row.gas.rate for row in rows]}
    columns: dict[Column, Sequence[Cell]] = {
        Column("Period"): [*(row.period.label for row in result.periods), "As one strip"],
        Column("Sell peak", "MW", 1): [row.peak.rate if row.peak.hours else None for row in rows],
        Column("Peak price", power_price, 2): [row.peak.price for row in rows],
        Column("Sell off-peak", "MW", 1): [row.off_peak.rate if row.off_peak.hours else None for row in rows],
        Column("Off-peak price", power_price, 2): [row.off_peak.price for row in rows],
        Column("Buy gas", gas.unit): [gas.factor * row.gas.volume for row in rows],
        **({} if Calendar.of(study.scenario).span == "day" else daily_gas),
        Column("Gas price", price.unit, 2): [row.gas.price and price.factor * row.gas.price for row in rows],
        Column("Carbon", "t CO₂"): [row.carbon for row in rows],
    }
    return Table.of_columns(columns, totalled=True)


def with_delivery(table: Table, result: Simulation, scenario: Scenario) -> Table:
    """For export: a table by period, with each row's hours and, if there are dates, its first and last days."""
    calendar = Calendar.of(scenario)
    columns = [Column("Peak", "hours"), Column("Off-peak", "hours")]
    columns += [Column("First day"), Column("Last day")] if calendar.dated else []
    rows = []
    for row, one in zip(table.rows, [*result.periods, result.total], strict=True):
        days = calendar.days_of(one.period.first, one.period.end) if calendar.dated else ()
        rows.append([*row, one.peak.hours, one.off_peak.hours, *days])
    return Table([*table.columns, *columns], rows, table.totalled)


def ticket_terms(scenario: Scenario) -> str:
    """What peak means here, and where the prices come from."""
    calendar = Calendar.of(scenario)
    first, end = calendar.peak_hours
    clock = f"{calendar.zone} time" if calendar.dated else "taking hour 0 as the start of a Monday"
    prices = "the hourly forward curve's" if scenario.forward_curve else "the model's expected prices, not quotes"
    return f"Peak is {first:02}:00 to {end:02}:00 on weekdays, {clock}. Prices are {prices}."


def risk_table(result: Simulation, currency: str) -> Table:
    risks = (result.risk, result.hedged_risk)
    amounts = {
        "Sample mean": [risk.mean for risk in risks],
        "Its standard error": [risk.stderr for risk in risks],
        "Standard deviation": [risk.deviation for risk in risks],
        "P95": [risk.p95 for risk in risks],
        "P50": [risk.p50 for risk in risks],
        "P5": [risk.p5 for risk in risks],
        "Expected shortfall": [risk.expected_shortfall for risk in risks],
    }

    def table(money: dict[str, list[float]]) -> Table:
        columns: dict[Column, Sequence[Cell]] = {
            Column("Discounted cash"): ["Unhedged", "Hedged"],
            **{Column(name, currency): pair for name, pair in money.items()},
            Column("Chance of a loss", "%", 1): [100 * risk.loss_chance for risk in risks],
        }
        return Table.of_columns(columns)

    shown = table({name: [round_beside(one, result.value) for one in pair] for name, pair in amounts.items()})
    return replace(table(amounts), rounded_rows=shown.rows)


def bump_table(check: HedgeCheck, period: str, study: Study) -> Table:
    gas = gas_amount(study.gas_unit)
    legs = [("Peak", "MWh", 1.0, check.peak), ("Off-peak", "MWh", 1.0, check.off_peak)]
    columns: dict[Column, Sequence[Cell]] = {
        Column(period): ["From the paths", "Standard error", "From bumping the curve", "To 3 errors + 1%"]
    }
    for name, unit, factor, leg in [*legs, ("Gas", gas.unit, gas.factor, check.gas)]:
        volumes = [factor * volume for volume in (leg.simulated, leg.stderr, leg.bumped)]
        columns[Column(name, unit, _decimals(volumes))] = [*volumes, AGREES if leg.agrees else DIFFERS]
    return Table.of_columns(columns)


def check_table(result: Simulation, currency: str, verdict: str) -> Table:
    table = Table.of_readings(check_readings(result, currency))
    columns = [*table.columns, Column("Paths"), Column("Seed"), Column("Check")]
    return Table(columns, [[*table.rows[0], result.paths, result.seed, verdict]])


def cash_table(result: Simulation, currency: str) -> Table:
    columns: dict[Column, Sequence[Cell]] = {
        Column("Path"): range(1, result.paths + 1),
        Column("Discounted cash", currency): result.cash.tolist(),
        Column("Hedged", currency): result.hedged_cash.tolist(),
    }
    return Table.of_columns(columns)


def volumes_table(result: Simulation, study: Study) -> Table:
    gas = gas_amount(study.gas_unit)
    sold, bought = hedge_rates(result.periods, Calendar.of(study.scenario))
    columns = {
        Column("Expected output", "MWh", 1): result.generation.hourly,
        Column("Hedge, sold", "MWh", 1): sold,
        Column("Expected fuel", gas.unit, 1): gas.factor * result.fuel.hourly,
        Column("Hedge, bought", gas.unit, 1): gas.factor * bought,
    }
    return _by_hour(columns, study.scenario)


def path_table(result: Simulation, study: Study, path: int) -> Table:
    samples = result.samples
    names = np.array([regime.name for regime in study.scenario.regimes])
    columns = {Column(one.name, one.unit): one.factor * getattr(samples, one.key)[path] for one in hourly_series(study)}
    columns[Column("Broken", "1 or 0")] = samples.broken[path].astype(float)
    columns[Column("Regime")] = names[samples.regimes[path]]
    return _by_hour(columns, study.scenario)


def fans_table(result: Simulation, study: Study) -> Table:
    columns = {}
    for one in hourly_series(study):
        fan = getattr(result.fans, one.key)
        for field in fields(Fan):
            name = f"{one.name}, {field.name.replace('p', 'P')}"
            columns[Column(name, one.unit)] = one.factor * getattr(fan, field.name)
    return _by_hour(columns, study.scenario)


def _by_hour(columns: dict[Column, Floats], scenario: Scenario) -> Table:
    """An hour's mean has no entry at the horizon itself."""
    count = max(map(len, columns.values()))
    times = Calendar.of(scenario).columns(range(count))
    padded: dict[Column, Sequence[Cell]] = {Column(heading): values for heading, values in times.items()}
    padded |= {column: [*values.tolist(), None][:count] for column, values in columns.items()}
    return Table.of_columns(padded)


def _rounded_parts(parts: list[float], total: float, value: float) -> list[int]:
    """The parts and then their total, rounded beside `value`. Rounding the running sum keeps them adding up."""
    sums = [round_beside(amount, value) for amount in (0, *np.cumsum(parts[:-1]).tolist(), total)]
    return [*np.diff(sums).tolist(), sums[-1]]


def _decimals(amounts: Iterable[float]) -> int:
    return 0 if max(amounts) >= _LARGE else 1
