"""Fits the model to a window of real prices, so that it pays a plant what the window paid.

window → extreme episodes → pass-through → gas → regimes → power's shape, risk and dynamics → dependence → `Fit`
"""

from solver.history.fitting.calibration import Fit, WindowFit, calibrate, fit_window, judge
from solver.history.fitting.comparison import Comparison, Statistics
from solver.history.fitting.estimates import Estimate
from solver.history.fitting.trust import Earnings

__all__ = ["Comparison", "Earnings", "Estimate", "Fit", "Statistics", "WindowFit", "calibrate", "fit_window", "judge"]
