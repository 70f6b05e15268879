"""Loads the fit's compiled kernels ahead of a fit, which is too slow to serve as a warm-up."""

import numpy as np
import pandas as pd

from solver.history.fitting.chain import smooth
from solver.history.fitting.moments import Moments
from solver.history.fitting.observed import Observed
from solver.history.fitting.replicas import Dynamics, Replicas


def load_kernels() -> None:
    hours = pd.date_range("2001-01-01", periods=48, freq="h", tz="UTC")
    gas = Observed.fuel(pd.DataFrame({"gas": np.cos(np.arange(len(hours)))}, hours))
    replicas = Replicas(gas)
    Moments(gas, gas.gas, len(replicas)).of(replicas.paths([Dynamics(reversion=1.0, volatility=1.0)]))
    smooth(np.zeros((2, 2)), np.full((2, 2), 0.5))
