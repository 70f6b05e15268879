"""Real prices: reading them, fitting and back-testing on them, and putting a scenario on forward curves.

The names in `__all__` are public.
"""

from marketdata.curves.applying import apply_curve
from marketdata.history import read_history
from marketdata.reading import ReadOptions, read_prices
from solver.history.backtest import Backtest, backtest
from solver.history.fitting import Fit, calibrate

__all__ = ["Backtest", "Fit", "ReadOptions", "apply_curve", "backtest", "calibrate", "read_history", "read_prices"]
