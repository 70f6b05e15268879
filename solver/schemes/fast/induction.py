"""Backward induction: V is stepped back in time, with prices, regimes and the plant taken in turn.

A plant under continuous control gets Strang splitting: half a price step, the plant's step at the middle, and half a
price step. Neighbouring halves merge into one matrix product. The regime step falls just before and just after the
plant's by turns, which is symmetric over two steps, so the error is second order in time.

An hourly plant needs no splitting. It acts at the whole hour, and prices and regimes then move for an hour.
"""

from abc import ABC, abstractmethod

import numpy as np

from solver.arrays import Floats
from solver.model.scenario import Scenario
from solver.plants.backward import BackwardStep
from solver.schemes.fast.price_grid import PriceGrid
from solver.schemes.fast.regime_step import RegimeStep


class Induction(ABC):
    """Values are float32, as [regime, state, column]. A column is a price node, numbered by gas and then power."""

    def __init__(self, scenario: Scenario, grid: PriceGrid, steps_per_hour: int, state_cells: int) -> None:
        self.scenario = scenario
        self.grid = grid
        self.steps_per_hour = steps_per_hour
        self.step_hours = 1 / steps_per_hour
        self.plant_steps: list[BackwardStep] = [
            scenario.plant.backward_step(self.step_hours, state_cells, grid.columns, grid.cells(scenario, regime))
            for regime in range(len(scenario.regimes))
        ]
        self.states = self.plant_steps[0].states
        self.shape = (len(scenario.regimes), len(self.states), grid.columns)
        self._spare = np.empty((2, *self.shape), "f4")

    @abstractmethod
    def fill(self, layers: Floats, first_hour: int, price_steps: Floats) -> None:
        """Works back from the last of `layers` to the first, which is at `first_hour`. They are an hour apart."""

    def _midpoints(self, first_hour: int, hours: int) -> Floats:
        return first_hour + (np.arange(hours * self.steps_per_hour) + 0.5) * self.step_hours

    def _cash_rates(self, times: Floats) -> tuple[Floats, Floats]:
        """The margin and the fuel cost, as [time, regime, column]."""
        scenario = self.scenario
        margins, fuel_costs = np.empty((2, len(times), len(scenario.regimes), *self.grid.shape), "f4")
        for regime, (power, gas) in enumerate(zip(self.grid.power, self.grid.gas, strict=True)):
            power_price, gas_price = scenario.prices(regime, times[:, None, None], power.nodes, gas.nodes[:, None])
            margins[:, regime] = scenario.plant.margin(power_price)
            fuel_costs[:, regime] = scenario.plant.fuel_cost(gas_price)
        return margins.reshape(*margins.shape[:2], -1), fuel_costs.reshape(*margins.shape[:2], -1)

    def _act(self, after: Floats, out: Floats, margin: Floats, fuel_cost: Floats, hour: int) -> None:
        for regime, step in enumerate(self.plant_steps):
            step(after[regime], out[regime], margin[regime], fuel_cost[regime], hour)


class StrangSplitting(Induction):
    def fill(self, layers: Floats, first_hour: int, price_steps: Floats) -> None:
        times = self._midpoints(first_hour, len(layers) - 1)
        margins, fuel_costs = self._cash_rates(times)
        switch = RegimeStep(self.scenario, self.grid, self.step_hours, times)
        expected, between = self._spare
        values = layers[-1]
        for step in reversed(range(len(times))):
            np.matmul(values, price_steps, out=expected)
            # The steps of one hour share its layer: the last one written is the first in time.
            hour = step // self.steps_per_hour
            values = layers[hour]
            at_step = (margins[step], fuel_costs[step], first_hour + hour)
            if not switch.happens:
                self._act(expected, values, *at_step)
            elif (first_hour * self.steps_per_hour + step) % 2:
                switch(expected, between, step)
                self._act(between, values, *at_step)
            else:
                self._act(expected, between, *at_step)
                switch(between, values, step)


class HourlyInduction(Induction):
    def fill(self, layers: Floats, first_hour: int, price_steps: Floats) -> None:
        hours = len(layers) - 1
        margins, fuel_costs = self._cash_rates(first_hour + np.arange(hours + 1.0))
        switch = RegimeStep(self.scenario, self.grid, self.step_hours, self._midpoints(first_hour, hours))
        values, expected = self._spare
        for hour in reversed(range(hours)):
            later = hour + 1
            if first_hour + later == self.scenario.horizon:
                layers[hour] = 0
                continue
            self._act(layers[later], values, margins[later], fuel_costs[later], first_hour + later)
            source = values
            for step in reversed(range(hour * self.steps_per_hour, later * self.steps_per_hour)):
                if switch.happens:
                    np.matmul(source, price_steps, out=expected)
                    switch(expected, layers[hour], step)
                else:
                    np.matmul(source, price_steps, out=layers[hour])
                source = layers[hour]


def induction_for(scenario: Scenario, grid: PriceGrid, steps_per_hour: int, state_cells: int) -> Induction:
    kind = HourlyInduction if scenario.plant.hourly else StrangSplitting
    return kind(scenario, grid, steps_per_hour, state_cells)
