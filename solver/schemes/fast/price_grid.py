"""Nodes for the deviation X = S − Λ(t): dense where prices spend their time, and wide enough for spikes."""

import numpy as np

from solver.arrays import Floats
from solver.model.prices import Price, fading_hours
from solver.model.scenario import Scenario
from solver.model.window import PriceRange, price_ranges
from solver.schemes.splines import Spline

TUNE = dict(
    floor=0.2,
    sd=0.7,
    up=4.0,
    tail=4.0,
    down=4.0,
    w2=0.5,
    a2=0.6,
    pw=1.1,
    busy=1.0,
    gfloor=0.2,
    gw2=0.5,
    ga2=0.6,
    gup=4.0,
    gtail=4.0,
    gpw=1.1,
)


def price_splines(scenario: Scenario, power_count: int, gas_count: int) -> tuple[list[Spline], list[Spline]]:
    """For each regime, the splines through its power nodes and its gas nodes."""
    power_range, gas_range = price_ranges(scenario)
    powers, gases = [r.power for r in scenario.regimes], [r.gas for r in scenario.regimes]
    plant, horizon = scenario.plant, scenario.horizon
    hr = plant.max_fuel / plant.max_output
    mean = lambda p: p.level + p.deviation_moments(horizon / 2)[0]
    return (
        [
            Spline(price_nodes(powers, k, horizon, power_range, power_count, hr * mean(gases[k]), ""))
            for k in range(len(powers))
        ],
        [
            Spline(
                price_nodes(
                    gases,
                    k,
                    horizon,
                    gas_range,
                    gas_count,
                    min((mean(powers[k]) + 0.5 * powers[k].amplitude) / hr, gas_range.high),
                    "g",
                )
            )
            for k in range(len(powers))
        ],
    )


def price_nodes(prices, regime, horizon, shown, count, even, g):
    hours = np.arange(horizon + 1)
    price = prices[regime]
    seasonal = price.seasonal(hours)
    ends = [shown.low - seasonal.max(), shown.high - seasonal.min()]
    for other in prices:
        gap = other.seasonal(hours) - seasonal
        below, above = _reach(other, horizon, g)
        ends += [gap.min() + below, gap.max() + above]
    centre, spread = price.deviation_moments(horizon / 2)
    busy = -np.expm1(-price.jump_rate * fading_hours(price.reversion, horizon / 2) / TUNE["busy"])
    noise2 = price.volatility**2 * fading_hours(2 * price.reversion, horizon / 2)
    centre *= busy
    spread = np.sqrt(noise2 + busy**2 * max(spread**2 - noise2, 0))
    width = np.hypot(TUNE["sd"] * spread, TUNE[g + "floor"] * shown.typical)
    first, last = np.arcsinh((np.array([min(ends), max(ends)]) - centre) / width)
    x = centre + width * np.sinh(np.linspace(first, last, 400))
    w2 = TUNE[g + "w2"] * shown.typical
    density = (1 + ((x - centre) / width) ** 2) ** (-TUNE[g + "pw"] / 2) / width + TUNE[g + "a2"] * (
        1 + ((x - (even - seasonal.mean())) / w2) ** 2
    ) ** (-TUNE[g + "pw"] / 2) / w2
    u = np.append(0, np.cumsum(np.diff(x) * (density[1:] + density[:-1])))
    return np.interp(np.linspace(0, u[-1], count), u, x)


def _reach(price: Price, horizon: int, g) -> tuple[float, float]:
    """How far X strays below and above 0."""
    mean, spread = price.deviation_moments(horizon)
    noise = price.volatility * np.sqrt(fading_hours(2 * price.reversion, horizon))
    size, square = price.jump_size.moments()
    spike = square / size * min(price.jump_rate * horizon, 1)
    return -TUNE["down"] * noise, mean + TUNE[g + "up"] * spread + TUNE[g + "tail"] * spike
