"""The page's tables as plain numbers, with units in their headers. The CSV files hold them unrounded."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from layouts.dispatch.readings import Reading, check_readings, rounded
from layouts.dispatch.series import hourly_series
from layouts.wording import MINUS
from solver.analysis.fans import Fan
from solver.analysis.hedges import VolumeCheck
from solver.analysis.outcomes import Simulation
from solver.analysis.triggers import Triggers
from solver.arrays import Floats
from solver.model.scenario import Scenario

Cell = str | float


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    # Of the numbers on show, after the first column.
    decimals: int = 0

    @property
    def shown(self) -> list[list[str]]:
        return [
            [first if isinstance(first, str) else rounded(first), *map(self._text, rest)] for first, *rest in self.rows
        ]

    def _text(self, cell: Cell) -> str:
        return cell if isinstance(cell, str) else f"{cell:z,.{self.decimals}f}".replace("-", MINUS)


def readings_table(readings: Sequence[Reading]) -> Table:
    """One row, so that each figure's unit can stand in its header."""
    cells: dict[str, Cell] = {}
    for one in readings:
        cells[f"{one.label} ({one.unit})"] = one.value
        if one.stderr is not None:
            cells[f"{one.label}, standard error ({one.unit})"] = one.stderr
    return Table(list(cells), [list(cells.values())])


def periods(horizon: int) -> list[str]:
    """The whole horizon, and then each day of it."""
    starts = enumerate(range(0, horizon, 24), 1)
    return ["Whole horizon", *(f"Day {day} ({start}–{min(start + 24, horizon)} h)" for day, start in starts)]


def check_table(result: Simulation, currency: str, verdict: str) -> Table:
    table = readings_table(check_readings(result, currency))
    return Table([*table.header, "Paths", "Seed", "Check"], [[*table.rows[0], result.paths, result.seed, verdict]])


def daily_table(result: Simulation, horizon: int) -> Table:
    made, burnt = result.generation, result.fuel
    days = zip(made.daily, made.daily_stderr, burnt.daily, burnt.daily_stderr, strict=True)
    total = made.total, made.total_stderr, burnt.total, burnt.total_stderr
    rows = [(period, *amounts) for period, amounts in zip(periods(horizon), [total, *days], strict=True)]
    return Table(["Period", "Sell (MWh)", "± (MWh)", "Buy (MMBtu)", "± (MMBtu)"], rows, _decimals(made.total))


def hourly_table(result: Simulation) -> Table:
    hours = enumerate(zip(result.generation.hourly, result.fuel.hourly, strict=True))
    return Table(["From hour (h)", "Sell (MWh)", "Buy (MMBtu)"], [[hour, *amounts] for hour, amounts in hours])


def bump_table(check: VolumeCheck, period: str) -> Table:
    made, burnt = check.generation, check.fuel
    return Table(
        [period, "Power (MWh)", "Gas (MMBtu)"],
        [
            ["From the paths", made.simulated, burnt.simulated],
            ["Standard error", made.stderr, burnt.stderr],
            ["From bumped prices", made.bumped, burnt.bumped],
            ["To 3 errors + 1%", *("Agrees" if one.agrees else "Differs" for one in (made, burnt))],
        ],
        _decimals(made.simulated),
    )


def trigger_table(triggers: Triggers, currency: str) -> Table:
    """Hottest first, because that is where the plant earns."""
    columns = {
        "Heat above": _prices(triggers.heat_above, never=math.inf),
        "Most fuel above": _prices(triggers.full_heat_above, never=math.inf),
        "Cool below": _prices(triggers.cool_below, never=-math.inf),
        "Least fuel below": _prices(triggers.full_cool_below, never=-math.inf),
    }
    rows = list(zip(triggers.temperatures, *columns.values(), strict=True))
    return Table(["Boiler (°C)", *(f"{name} ({currency}/MWh)" for name in columns)], rows[::-1], 2)


def path_table(result: Simulation, scenario: Scenario, path: int) -> Table:
    columns = {one.title: getattr(result.samples, one.key)[path] for one in hourly_series(scenario.currency)}
    table = _by_hour(columns, scenario.horizon)
    names = (scenario.regimes[index].name for index in result.samples.regimes[path])
    return Table([*table.header, "Regime"], [[*row, name] for row, name in zip(table.rows, names, strict=True)])


def fans_table(result: Simulation, scenario: Scenario) -> Table:
    columns = {
        f"{one.name}, {field.name.replace('p', 'P')} ({one.unit})": getattr(getattr(result.fans, one.key), field.name)
        for one in hourly_series(scenario.currency)
        for field in fields(Fan)
    }
    return _by_hour(columns, scenario.horizon)


def _by_hour(columns: dict[str, Floats], horizon: int) -> Table:
    """An hour's mean has no entry at the horizon itself."""
    padded = (np.append(values, np.nan)[: horizon + 1] for values in columns.values())
    return Table(["Hour (h)", *columns], list(zip(range(horizon + 1), *padded, strict=True)))


def _decimals(volume: float) -> int:
    return 0 if volume >= 1000 else 1


def _prices(prices: Floats, never: float) -> list[Cell]:
    return ["Never" if price == never else "Always" if price == -never else price for price in prices]
