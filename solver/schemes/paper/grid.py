"""The paper's uniform grid, its stable time step, and what it refuses to attempt."""

import math
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats
from solver.errors import InputError
from solver.model.prices import Price
from solver.model.scenario import Scenario
from solver.model.window import PriceRange, ordinary_ranges
from solver.plants.boiler import Boiler
from solver.schemes.paper.operators import drift, joint_weights, one_price_matrix
from solver.schemes.settings import Accuracy, Settings

Cells = tuple[int, int, int]

LEVELS: dict[Accuracy, Cells] = {"draft": (15, 10, 29), "standard": (30, 20, 58), "fine": (60, 40, 116)}
MAX_TABLE_BYTES = 800_000_000
# Multiply-adds: a minute or two on one core.
MAX_OPERATIONS = 3e12
_MAX_CELLS = 1000
# The multiply-adds of a node's step without joint jumps, and the fixed cost of a step in the same measure.
_OPERATIONS_PER_NODE = 40
_OPERATIONS_PER_STEP = 1e6
# Besides the stored hours: V, its change, and room to work in.
_WORKING_LAYERS = 4
# An axis covers so many standard deviations of everyday noise.
_NOISE_REACH = 3
_MEND = "Use fewer cells, a shorter horizon or the fast method."


@dataclass(frozen=True)
class PaperGrid:
    power: Floats
    gas: Floats
    temperatures: Floats
    steps_per_hour: int


def paper_cells(settings: Settings) -> Cells:
    return settings.cells or LEVELS[settings.accuracy]


def paper_grid(scenario: Scenario, cells: Cells, as_printed: bool) -> PaperGrid:
    plant = paper_plant(scenario)
    _check_market(scenario)
    nodes = len(scenario.regimes) * math.prod(count + 1 for count in cells)
    if (size := 4 * nodes * (scenario.horizon + _WORKING_LAYERS)) > MAX_TABLE_BYTES:
        raise InputError(
            f"These cells would take {size / 1e6:,.0f} MB, over the limit of {MAX_TABLE_BYTES / 1e6:.0f} MB. {_MEND}"
        )
    if max(cells[:2]) > _MAX_CELLS:
        raise InputError(f"A price axis is limited to {_MAX_CELLS} cells. {_MEND}")
    power_range, gas_range = ordinary_ranges(scenario)
    power = _axis([regime.power for regime in scenario.regimes], power_range, scenario.horizon, cells[0])
    gas = _axis([regime.gas for regime in scenario.regimes], gas_range, scenario.horizon, cells[1])
    temperatures = np.linspace(plant.min_temperature, plant.max_temperature, cells[2] + 1)
    rate = _fastest_rate(scenario, power, gas, as_printed) + plant.top_speed / (temperatures[1] - temperatures[0])
    grid = PaperGrid(power, gas, temperatures, max(math.ceil(rate), 2))

    joint_jumps = max(np.count_nonzero(joint_weights(regime, power, gas)) for regime in scenario.regimes)
    per_step = nodes * (_OPERATIONS_PER_NODE + joint_jumps) + _OPERATIONS_PER_STEP
    if (work := per_step * grid.steps_per_hour * scenario.horizon) > MAX_OPERATIONS:
        raise InputError(
            f"These cells need {grid.steps_per_hour:,} steps an hour to be stable, and {work:.1e} operations: "
            f"over the work limit of {MAX_OPERATIONS:.0e}. {_MEND}"
        )
    return grid


def paper_plant(scenario: Scenario) -> Boiler:
    """The scenario's plant, if the paper's scheme can solve for it."""
    plant = scenario.plant
    if not isinstance(plant, Boiler):
        raise InputError(f"The paper's scheme is for its boiler, and cannot value a {plant.kind}. Use the fast method.")
    if plant.start_cost:
        raise InputError(
            "The paper's scheme cannot represent a start cost. Set plant.start_cost to 0, or use the fast method."
        )
    return plant


def _check_market(scenario: Scenario) -> None:
    if scenario.pass_through:
        raise InputError(
            "In the paper's scheme power does not follow gas. Set pass_through to 0, or use the fast method."
        )
    if set(scenario.risk_profile) != {1}:
        raise InputError(
            "In the paper's scheme every hour is equally risky. Remove risk_profile, or use the fast method."
        )
    if any(price.profile for regime in scenario.regimes for price in (regime.power, regime.gas)):
        raise InputError(
            "The paper's scheme needs a smooth seasonal level, and cannot represent an hourly profile. "
            "Remove the profile, or use the fast method."
        )


def _axis(prices: list[Price], ordinary: PriceRange, horizon: int, cells: int) -> Floats:
    """From 0 as in the paper, unless everyday noise takes the price below it."""
    low, high = ordinary.rounded()
    for price in prices:
        noise = _NOISE_REACH * price.noise(horizon)
        low = min(low, price.level - price.amplitude - noise)
        high = max(high, price.level + price.amplitude + noise)
    return np.linspace(low, high, cells + 1)


def _fastest_rate(scenario: Scenario, power: Floats, gas: Floats, as_printed: bool) -> float:
    """The most that prices and regimes drain from a node in an hour. A longer step than its inverse is unstable."""
    rates = []
    for regime in scenario.regimes:
        rate = sum(regime.switch_rates) + abs(scenario.hourly_rate)
        for price, nodes in ((regime.power, power), (regime.gas, gas)):
            speed = max(np.abs(drift(price, nodes, hour, as_printed)).max() for hour in range(24))
            drain = -np.diag(one_price_matrix(price, nodes, as_printed))[:-2].min(initial=0)
            rate += speed / (nodes[1] - nodes[0]) + drain
        rates.append(rate)
    return float(max(rates))
