"""What `stoker calibrate` and `stoker backtest` both read."""

import argparse

from commands.output import load_scenario
from commands.price_files import blaming, read_history
from solver.history.fitting.window import hours_between
from solver.history.market import MarketHistory
from solver.model.scenario import Scenario


def read_inputs(options: argparse.Namespace) -> tuple[MarketHistory, Scenario]:
    """The prices, and the scenario whose plant is used. A fault is named by its flag."""
    scenario = load_scenario(options.scenario, options.plant)
    if options.carbon_price is not None:
        with blaming("--carbon-price"):
            scenario.replace({"plant.carbon_price": options.carbon_price})
    history = read_history(options)
    with blaming("--from and --to"):
        hours_between(history, options.first_day, options.last_day)
    return history, scenario
