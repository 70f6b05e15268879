"""Each card's title and its line on how to read it, for the page, the report and the workbook alike."""

from typing import NamedTuple

from solver.analysis.accumulator import SAMPLE_PATHS


class Caption(NamedTuple):
    title: str
    hint: str


CAPTIONS = {
    "periods": Caption("Value by period", "Money counts when it is paid, discounted to the start. The rows add up."),
    "period-bars": Caption(
        "When it is earned", "Intrinsic value can be locked in today. Extrinsic comes from reacting."
    ),
    "makeup": Caption("What the value is made of", "Simulated cash should meet the dotted line, ± 3 standard errors."),
    "ticket": Caption("Hedge ticket", "Sell the expected output forward, and buy the expected gas and carbon."),
    "volumes": Caption("Expected volumes", "The area is the plant's expected output or fuel. The line is the hedge."),
    "bump": Caption(
        "Check of the hedge", "Discounted, each leg should match the value's slope when its curve is bumped."
    ),
    "cash": Caption("Distribution of cash", "With and without the ticket, traded once at the start. Lines mark P5."),
    "risk": Caption("Risk", "Expected shortfall is the mean cash of the worst 5% of paths."),
    "path": Caption("One path", f"How the policy answers one run of prices. The first {SAMPLE_PATHS} paths are kept."),
    "fans": Caption("All paths", "The mean, with bands for half of the paths and nine in ten."),
    "operation": Caption("Operation", "Expected over the whole period."),
    "check": Caption("Monte Carlo check", "The solved policy, run on prices that use no grid. It sees only the past."),
    "triggers": Caption("Trigger prices", ""),
    "trigger-list": Caption("Trigger prices, in figures", "For the gas price, regime and hour of the current state."),
    "spot": Caption(
        "If today's spot price moved", "The price then drifts back to its usual level. This is not a hedge."
    ),
}
LEFT_OUT = Caption("Risks that are left out", "The real spread of cash is wider than the chart's.")
WINDING_DOWN = "Nothing counts after the horizon, so the plant may wind down near it."
