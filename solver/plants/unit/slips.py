"""Numbers on a data sheet that no real unit has, each with the slip that likely caused it."""

from collections.abc import Iterator
from itertools import pairwise

from solver.plants.plant import BEST_EFFICIENCY, MMBTU_PER_MWH, efficiency
from solver.plants.unit.data_sheet import DataSheet

# In MMBtu/MWh: 11% efficient, which is worse than any plant at its least load.
_WORST_HEAT_RATE = 30.0
# Even an engine pays about 10 a MW for a start.
_LEAST_START_COST_PER_MW = 1.0


def slips(unit: DataSheet) -> Iterator[tuple[str, str]]:
    """Dotted paths within the plant, each with its warning."""
    extra_fuel = unit.max_fuel - unit.min_fuel
    extra_output = unit.max_output - unit.min_output
    # One slip usually spoils both heat rates, and gets one warning.
    if warning := _heat_rate_slip(unit.heat_rate):
        yield "heat_rate", warning
    elif unit.min_output and (warning := _heat_rate_slip(unit.heat_rate_at_min)):
        yield "heat_rate_at_min", warning
    elif extra_output and extra_fuel < MMBTU_PER_MWH * extra_output:
        warning = (
            f"From least to full load the unit gains {extra_output:,g} MW for {extra_fuel:,.0f} MMBtu/h, which is "
            "more power than that fuel holds. The heat rate at least load is probably too high."
        )
        yield "heat_rate_at_min", warning

    for index, start in enumerate(unit.starts):
        if 0 < start.cost < _LEAST_START_COST_PER_MW * unit.max_output:
            warning = (
                f"A start cost of {start.cost:g} is tiny for {unit.max_output:,g} MW. If it is a cost per MW, "
                f"the whole start costs {start.cost * unit.max_output:,.0f}."
            )
            yield f"starts.{index}.cost", warning
    for index, (warmer, colder) in enumerate(pairwise(unit.starts), start=1):
        if colder.cost < warmer.cost and colder.fuel <= warmer.fuel:
            yield f"starts.{index}.cost", "A colder start costs less than a warmer one. Are they in the wrong order?"


def _heat_rate_slip(heat_rate: float) -> str:
    if efficiency(heat_rate) <= BEST_EFFICIENCY and heat_rate <= _WORST_HEAT_RATE:
        return ""
    if heat_rate < 1:
        slip, meant = "an efficiency", MMBTU_PER_MWH / heat_rate
    elif heat_rate < _WORST_HEAT_RATE:
        slip, meant = "MWh of gas for each MWh of power", MMBTU_PER_MWH * heat_rate
    elif heat_rate < 100:
        slip, meant = "an efficiency in per cent", MMBTU_PER_MWH / (heat_rate / 100)
    else:
        slip, meant = "Btu/kWh", heat_rate / 1000
    return (
        f"A heat rate of {heat_rate:,g} MMBtu/MWh is an efficiency of {100 * efficiency(heat_rate):.3g}% (HHV), "
        f"which no gas plant has. If the figure is {slip}, the heat rate is {meant:.3g}."
    )
