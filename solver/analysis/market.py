"""What a scenario's market looks like. Nothing here needs a solve, so it can follow the sliders."""

from dataclasses import dataclass

import numpy as np

from solver.analysis.draws import BLOCK, check_seed, events_per_path
from solver.analysis.fans import Fan, fan_of
from solver.analysis.paths import draw_paths
from solver.analysis.spikes import lone_gas_spikes, power_spikes
from solver.arrays import Floats, Integers
from solver.errors import InputError
from solver.model.prices import Regime
from solver.model.scenario import Scenario
from solver.plants.boiler import Boiler as Plant

MAX_MARKET_PATHS = 5000
MAX_SPIKES = 1_000_000
# Spikes and switches on one path.
MAX_MARKET_EVENTS = 20_000
# A market that spikes or switches very often gets fewer paths than were asked for, to stay quick.
_EVENTS_FOR_EACH_PATH_ASKED = 1000


@dataclass(frozen=True)
class MarketPaths:
    """Paths are [path, hour], at each whole hour from 0 to the horizon."""

    power: Floats
    gas: Floats
    # The cash from a MWh at full output, after fuel, carbon and variable cost.
    spark_spread: Floats
    regimes: Integers
    power_fan: Fan
    gas_fan: Fan
    spark_spread_fan: Fan
    # MMBtu for each MWh of the spark spread.
    heat_rate: float


@dataclass(frozen=True)
class SpikeSample:
    """Spikes in the proportions that they come in. A size of 0 means that the price does not jump."""

    power: Floats
    gas: Floats
    # Per hour, and exact.
    common_rate: float
    power_only_rate: float
    gas_only_rate: float


def market_paths(scenario: Scenario, paths: int = 300, seed: int = 0) -> MarketPaths:
    if not 1 <= paths <= MAX_MARKET_PATHS:
        raise InputError(f"The number of market paths must be from 1 to {MAX_MARKET_PATHS:,}, not {paths}.")
    if (events := events_per_path(scenario)) > MAX_MARKET_EVENTS:
        raise InputError(
            f"Each path would need {events:,.0f} spikes and switches, over the limit of {MAX_MARKET_EVENTS:,} "
            "for market paths. Lower their rates or shorten the horizon."
        )
    affordable = max(int(paths * _EVENTS_FOR_EACH_PATH_ASKED / max(events, 1)), BLOCK)
    drawn, plant = draw_paths(scenario, range(min(paths, affordable)), seed, 1), scenario.plant
    series = (drawn.power, drawn.gas, spark_spread(plant, drawn.power, drawn.gas))
    power_fan, gas_fan, spread_fan = map(fan_of, series)
    return MarketPaths(*series, drawn.regimes, power_fan, gas_fan, spread_fan, heat_rate(plant))


def spark_spread(plant: Plant, power: Floats, gas: Floats) -> Floats:
    return power - plant.variable_cost - heat_rate(plant) * (gas + plant.carbon_cost)


def heat_rate(plant: Plant) -> float:
    """MMBtu for each MWh at the hottest that the burners can hold, or as it starts if that is too cold."""
    hottest = plant.equilibrium.temperature(plant.max_fuel)
    temperature = np.clip(hottest, plant.generation_temperature, plant.max_temperature)
    return float(plant.holding_fuel(temperature) / (plant.output(temperature) or plant.max_output))


def sample_spikes(regime: Regime, count: int = 2000, seed: int = 0) -> SpikeSample:
    """About `count` spikes of one regime, or none if it has none."""
    check_seed(seed)
    if not 1 <= count <= MAX_SPIKES:
        raise InputError(f"The number of spikes must be from 1 to {MAX_SPIKES:,}, not {count}.")
    power_rate, gas_rate, common = regime.power.jump_rate, regime.gas.jump_rate, regime.common_jump_rate
    rates = (common, max(power_rate - common, 0.0), max(gas_rate - common, 0.0))
    # The same numbers serve for any parameters, so that points glide as a slider moves.
    numbers = np.maximum(np.random.default_rng(seed).random((4, count)), 1e-16)
    power_count, gas_count = (round(count * rate / (sum(rates) or 1)) for rate in (power_rate, gas_rate))
    power, partners = power_spikes(regime, numbers[0, :power_count], numbers[1, :power_count])
    lone = lone_gas_spikes(regime, numbers[2, :gas_count], numbers[3, :gas_count])
    lone = lone[lone > 0]
    return SpikeSample(np.append(power, np.zeros_like(lone)), np.append(partners, lone), *rates)
