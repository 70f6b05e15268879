"""What a scenario's market looks like. Nothing here needs a solve, so it can follow the sliders."""

from dataclasses import dataclass

import numpy as np

from solver.analysis.draws import BLOCK, check_seed, events_per_path
from solver.analysis.expected import expected_spot_prices
from solver.analysis.paths import draw_paths
from solver.analysis.spikes import lone_gas_spikes, power_spikes
from solver.arrays import Floats, Integers
from solver.errors import InputError
from solver.model.calendar import WEEKDAYS, Calendar
from solver.model.moving import LocalShape
from solver.model.prices import Regime
from solver.model.scenario import Scenario

MAX_MARKET_PATHS = 5000
MAX_SPIKES = 1_000_000
# Spikes and switches on one path.
MAX_MARKET_EVENTS = 20_000
# A market that spikes or switches very often gets fewer paths than were asked for, to stay quick.
_EVENTS_FOR_EACH_PATH_ASKED = 1000
# So does a horizon of more than a month.
_HOURS_FOR_EACH_PATH_ASKED = 750


@dataclass(frozen=True)
class MarketPaths:
    """Paths are [path, hour], at each whole hour from 0 to the horizon."""

    power: Floats
    gas: Floats
    # The cash from a MWh at full output, after fuel, carbon and variable cost.
    spark_spread: Floats
    regimes: Integers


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
    """Up to `paths` paths of the market. The same seed gives the same random numbers, whatever the parameters."""
    if not 1 <= paths <= MAX_MARKET_PATHS:
        raise InputError(f"The number of market paths must be from 1 to {MAX_MARKET_PATHS:,}, not {paths}.")
    if (events := events_per_path(scenario)) > MAX_MARKET_EVENTS:
        raise InputError(
            f"Each path would need {events:,.0f} spikes and switches, over the limit of {MAX_MARKET_EVENTS:,} "
            "for market paths. Lower their rates or shorten the horizon."
        )
    cost = max(events / _EVENTS_FOR_EACH_PATH_ASKED, scenario.horizon / _HOURS_FOR_EACH_PATH_ASKED)
    drawn = draw_paths(scenario, range(min(paths, max(int(paths / cost), BLOCK))), seed, 1)
    return MarketPaths(drawn.power, drawn.gas, scenario.plant.spark_spread(drawn.power, drawn.gas), drawn.regimes)


def beyond_the_paper(scenario: Scenario) -> bool:
    """Whether power follows gas, or its risk varies by the hour."""
    return scenario.pass_through != 0 or set(scenario.risk_profile) != {1}


def surprises(scenario: Scenario, count: int = 600, seed: int = 0) -> tuple[Floats, Floats]:
    """How far power and gas lie from their expected prices, at about `count` moments of a few paths' first weeks."""
    scenario = scenario.model_copy(update={"horizon": min(scenario.horizon, _HOURS_FOR_EACH_PATH_ASKED)})
    market = market_paths(scenario, 2 * BLOCK, seed)
    power, gas = expected_spot_prices(scenario)
    chosen = np.random.default_rng(seed).integers(market.power.size, size=count)
    return (market.power - power).flat[chosen], (market.gas - gas).flat[chosen]


def risk_by_hour(scenario: Scenario) -> tuple[Floats, Floats]:
    """The risk profile's mean at each local hour of the day: on weekdays, and at weekends."""
    weekly = LocalShape.of(scenario.risk_profile, Calendar.of(scenario)).weekly.reshape(len(WEEKDAYS), 24)
    weekdays, weekend = np.split(weekly, [WEEKDAYS.index("Sat")])
    return weekdays.mean(axis=0), weekend.mean(axis=0)


def sample_spikes(regime: Regime, count: int = 2000, seed: int = 0) -> SpikeSample:
    """About `count` spikes of one regime, or none if it has none."""
    check_seed(seed)
    if not 1 <= count <= MAX_SPIKES:
        raise InputError(f"The number of spikes must be from 1 to {MAX_SPIKES:,}, not {count}.")
    power_rate = regime.power.jump_rate
    gas_rate = regime.gas.jump_rate
    common = regime.common_jump_rate
    rates = (common, max(power_rate - common, 0.0), max(gas_rate - common, 0.0))
    # The same numbers serve for any parameters, so that points glide as a slider moves.
    numbers = np.maximum(np.random.default_rng(seed).random((4, count)), 1e-16)
    power_count, gas_count = (round(count * rate / (sum(rates) or 1)) for rate in (power_rate, gas_rate))
    power, partners = power_spikes(regime, numbers[0, :power_count], numbers[1, :power_count])
    lone = lone_gas_spikes(regime, numbers[2, :gas_count], numbers[3, :gas_count])
    lone = lone[lone > 0]
    return SpikeSample(np.append(power, np.zeros_like(lone)), np.append(partners, lone), *rates)
