"""What the distribution of cash leaves out."""

from solver.analysis.outcomes import Simulation
from solver.model.scenario import Scenario


def risks_left_out(result: Simulation, scenario: Scenario) -> list[str]:
    """The largest first. Each has its subject as its first sentence."""
    carbon = "Its price never moves here." if scenario.plant.carbon_price else "It costs nothing here."
    outages = (
        "Outages in a crisis. Here they are independent of prices; in a freeze, both come at once."
        if result.broken_hours
        else "Forced outages. Here the plant never breaks, so the hedge is never left uncovered by one."
    )
    return [
        "Moves of the whole curve. Prices here always return to today's levels, so far periods look safer than they "
        "are, and the hedge matters more than it seems.",
        "A different market. Volatility, spikes and the link to gas are taken as known and unchanging.",
        outages,
        f"Carbon. {carbon}",
        "Trading and the grid. There are no bid–offer spreads, margin calls, imbalance charges or congestion.",
    ]
