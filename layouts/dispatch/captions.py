"""Each card's title and its line on how to read it, for the page and the report alike."""

from typing import NamedTuple

from solver.analysis.tally import SAMPLE_PATHS


class Caption(NamedTuple):
    title: str
    hint: str


CAPTIONS = {
    "makeup": Caption("What the value is made of", "Simulated cash should meet the dotted line, ± 3 standard errors."),
    "check": Caption(
        "Your independent check", "The solved policy, run on prices that use no grid. It sees only the past."
    ),
    "path": Caption("One path", f"How the policy answers one run of prices. The first {SAMPLE_PATHS} paths are kept."),
    "fans": Caption("All paths", "The line is the mean. The bands hold half of the paths, and nine in ten."),
    "cash": Caption("Distribution of cash", "Orange is the worst 5% of paths. The best 0.5% lie off the chart."),
    "risk": Caption("Risk", "Discounted cash over the horizon, unhedged."),
    "operation": Caption("Operation", "Expected over the horizon."),
    "volumes": Caption("Volumes to hedge, by hour", "Sell the expected output forward, and buy the expected fuel."),
    "daily": Caption("Volumes to hedge, by day", "Expected amounts, each with its standard error."),
    "deltas": Caption("Sensitivity to today's prices", "A shock to today's price counts only until it has faded."),
    "bump": Caption("Check of the volumes", "Discounted, they should match the value's slope in the prices."),
    "triggers": Caption(
        "Trigger prices", "Heat above the solid line, cool below. Past a dotted line, as fast as allowed."
    ),
    "trigger-list": Caption(
        "Trigger prices, by temperature", "For the gas price, regime and hour of the current state."
    ),
}
WINDING_DOWN = "The plant winds down near the horizon, because nothing counts after it."
