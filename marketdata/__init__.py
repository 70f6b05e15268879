"""Real prices: reading them, fitting a scenario to them, and back-testing on them.

The names in `__all__` are public.
"""

from marketdata.history import read_history
from marketdata.reading import ReadOptions, read_prices
from solver.history.backtest import Backtest, backtest
from solver.history.fitting import Fit, calibrate

__all__ = ["Backtest", "Fit", "ReadOptions", "backtest", "calibrate", "read_history", "read_prices"]
