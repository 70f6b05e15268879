"""The mathematics of Stoker. The names in `__all__` are the public API; all else is internal."""

from solver.analysis.hedges import check_volumes, sensitivities
from solver.analysis.simulation import Simulation, simulate
from solver.analysis.sweeps import sweep
from solver.analysis.tornado import tornado
from solver.analysis.triggers import trigger_prices
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.schemes.grid_error import estimate_error
from solver.schemes.solution import Solution
from solver.schemes.solve import solve

__all__ = [
    "InputError",
    "Scenario",
    "Simulation",
    "Solution",
    "check_volumes",
    "estimate_error",
    "sensitivities",
    "simulate",
    "solve",
    "sweep",
    "tornado",
    "trigger_prices",
]
