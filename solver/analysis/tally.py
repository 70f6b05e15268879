"""Gathers batches of simulated paths, keeping two numbers a path and nothing else that grows with them."""

from dataclasses import fields

import numpy as np

from solver.analysis.fans import FanBuilder
from solver.analysis.outcomes import Fans, Samples, Volume
from solver.analysis.paths import Paths
from solver.arrays import Floats
from solver.plants.forward import BURNT, CASH, MADE, RUNNING_HOURS, STARTS, STATE

SAMPLE_PATHS = 24


class Tally:
    def __init__(self, paths: int, start_temperature: float) -> None:
        self.paths, self._start_temperature = paths, start_temperature
        self.cash: list[Floats] = []
        self.running_hours = self.starts = 0.0
        self.generation, self.fuel = VolumeTally(paths), VolumeTally(paths)
        self._fans = {field.name: FanBuilder(paths) for field in fields(Fans)}
        self.samples: Samples

    def add(self, prices: Paths, records: Floats) -> None:
        """`records` is the policy's, as [row, hour, path]."""
        series = {
            "power": prices.power.T,
            "gas": prices.gas.T,
            "fuel": records[BURNT],
            "temperature": np.insert(records[STATE], 0, self._start_temperature, axis=0),
            "output": records[MADE],
            "cash": np.insert(records[CASH].cumsum(axis=0), 0, 0, axis=0),
        }
        if not self.cash:
            whole = {name: values.T[:SAMPLE_PATHS].copy() for name, values in series.items()}
            self.samples = Samples(**whole, regimes=prices.regimes[:SAMPLE_PATHS].copy())
        for name, values in series.items():
            self._fans[name].add(values)
        self.cash.append(series["cash"][-1].copy())
        self.generation.add(records[MADE])
        self.fuel.add(records[BURNT])
        self.running_hours += float(records[RUNNING_HOURS].sum()) / self.paths
        self.starts += float(records[STARTS:].sum()) / self.paths

    def fans(self) -> Fans:
        return Fans(**{name: builder.fan() for name, builder in self._fans.items()})


class VolumeTally:
    def __init__(self, paths: int) -> None:
        self._paths = paths
        self._hourly: Floats = np.zeros(1)
        # The sums and sums of squares of each day's volume, and last of the whole horizon's.
        self._moments: Floats = np.zeros(1)

    def add(self, amounts: Floats) -> None:
        """`amounts` is [hour, path]."""
        days = np.add.reduceat(amounts, np.arange(0, len(amounts), 24))
        periods = np.vstack([days, days.sum(axis=0)])
        self._hourly = self._hourly + amounts.sum(axis=1)
        self._moments = self._moments + np.sum([periods, periods**2], axis=2)

    def volume(self) -> Volume:
        means, squares = self._moments / self._paths
        errors = np.sqrt(np.maximum(squares - means**2, 0) / (self._paths - 1))
        return Volume(self._hourly / self._paths, means[:-1], errors[:-1], float(means[-1]), float(errors[-1]))
