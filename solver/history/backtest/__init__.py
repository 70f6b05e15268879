"""How the policy would have done on real prices, beside perfect foresight and a simple rule."""

from solver.history.backtest.results import Backtest, Run
from solver.history.backtest.walk import backtest

__all__ = ["Backtest", "Run", "backtest"]
