"""Runs a plant through real hourly prices by a solved policy, and carries its state from one solution to the next."""

import math

import numpy as np

from solver.arrays import Floats
from solver.plants.forward import BURNT, CASH, MADE, STARTS, STATE, Decisions, Layers, Plan
from solver.plants.plant import Plant
from solver.schemes.solution import Solution


class Follower:
    """It has no outages. Each solution must have one regime, and be for this plant."""

    def __init__(self, plant: Plant, state: float) -> None:
        self._plant = plant
        self._state = float(state)
        self._operator = plant.operator(state, 1, plant.look_ahead_hours(1 / plant.decisions_per_hour), None)

    def follow(self, solution: Solution, power: Floats, gas: Floats) -> Plan:
        """An entry for each hour from the solution's hour 0, undiscounted. No decision sees a later hour's prices."""
        records = []
        for hour, prices in enumerate(zip(power, gas, strict=True)):
            layers = _layers(solution, hour, *prices)
            records.append(self._operator.run_hour(hour, self._decisions(*prices), layers)[:, 0])
        rows = np.transpose(records)
        states = np.append(self._state, rows[STATE])
        self._state = states[-1]
        return Plan(states, rows[BURNT], rows[MADE], rows[STARTS:].sum(axis=0), rows[CASH])

    def _decisions(self, power: float, gas: float) -> Decisions:
        count = self._plant.decisions_per_hour
        first_cell = np.zeros(count, int)
        no_share = np.zeros(count)
        powers = np.full(count, float(power))
        gases = np.full(count, float(gas))
        return Decisions(
            first=np.array([0, count]),
            expected_power=powers,
            expected_gas=gases,
            regime=first_cell,
            power_cell=first_cell,
            power_share=no_share,
            gas_cell=first_cell,
            gas_share=no_share,
            time_share=np.minimum(np.arange(count) / count + self._plant.look_ahead_hours(1 / count), 1),
            hours=np.full(count, 1 / count),
            power_price=powers,
            gas_price=gases,
            discount=np.ones(count),
        )


def _layers(solution: Solution, hour: int, power: float, gas: float) -> Layers:
    """V at this hour's prices, and at its end with the prices then expected. Each fills a single cell."""
    market = solution.scenario.regimes[0]
    now = solution.scenario.deviations(0, hour, power, gas)
    then = [
        deviation * math.exp(-price.reversion) + price.deviation_moments(1)[0]
        for deviation, price in zip(now, (market.power, market.gas), strict=True)
    ]
    values = np.array([solution.node_values(0, hour, *now), solution.node_values(0, hour + 1, *then)])
    # Measured from the plant's first state, so that float32 keeps the differences.
    cells = np.tile((values - values[:, :1])[:, None, None, None], (1, 1, 2, 2, 1)).astype("f4")
    return Layers(cells[0], cells[1], solution.table.states)
