"""Fits the model to a window of real prices.

window → extreme episodes → observed steps → regimes → each price → their dependence → `Fit`
"""

from solver.history.fitting.calibration import Fit, calibrate
from solver.history.fitting.comparison import Comparison, Statistics
from solver.history.fitting.estimates import Estimate
from solver.history.fitting.extremes import Episode

__all__ = ["Comparison", "Episode", "Estimate", "Fit", "Statistics", "calibrate"]
