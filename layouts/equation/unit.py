"""The unit's part of the equation. It decides at each whole hour, and between hours only prices move."""

from layouts.equation.term import Term, bracketed, plus, stacked, tex
from solver.plants.unit.data_sheet import Start
from solver.plants.unit.plant import Unit
from solver.text import counted

INTRODUCTION = (
    "V is the unit's value with τ hours left, at power price Se, gas price Sg and status s: its hours on or off."
)


def terms(plant: Unit) -> list[Term]:
    margin = bracketed("S_e", -plant.variable_cost)
    fuel_cost = bracketed("S_g", plant.carbon_cost)
    loads = {plant.min_output: plant.min_fuel, plant.max_output: plant.max_fuel}
    cash = [rf"{tex(output)}\, {margin} - {tex(fuel)}\, {fuel_cost}" for output, fuel in loads.items()]
    spells = f" It is off for {counted(len(plant.maintenance), 'spell')} of maintenance." if plant.maintenance else ""
    return [
        Term(
            "Decision",
            stacked(
                r"V(s) \leftarrow \textstyle\max_{s'} \big[\, \pi(s') - K(s, s') + \mathbb{E}\, V(s') \,\big]",
                rf"\quad \text{{at least {plant.min_up} h on, and at least {plant.min_down} h off}}",
            ),
            "Beyond the paper: each hour the unit moves to the best status s′ that its minimum times allow.",
            ["plant.min_up", "plant.min_down"],
            r"\text{and at each whole hour, } V(s) \leftarrow \textstyle\max_{s'} "
            r"\big[\, \pi(s') - K(s, s') + \mathbb{E}\, V(s') \,\big]",
        ),
        Term(
            "Cash",
            rf"\pi = \max \left\{{ {stacked(*cash)} \right\}} {plus(-plant.running_cost)}",
            "An hour's running, at the better of least and full load. It is 0 while the unit is off.",
            [
                f"plant.{key}"
                for key in (
                    *("min_output", "max_output", "heat_rate", "heat_rate_at_min"),
                    *("variable_cost", "running_cost", "carbon_price", "emission_factor"),
                )
            ],
        ),
        Term(
            "Starts",
            stacked(
                *(_start(name, start, fuel_cost) for name, start in zip(plant.start_names, plant.starts, strict=True))
            ),
            "Cost and fuel, paid when a start is ordered. This is why the start price is above the stop price.",
            ["plant.starts"],
        ),
        Term(
            "Outages",
            rf"P(\text{{break}}) = {tex(plant.break_chance)}, \quad P(\text{{repair}}) = {tex(plant.repair_chance)}",
            f"The chances in each hour, over which 𝔼 averages. A repaired unit is cold.{spells}",
            ["plant.outage_rate", "plant.repair_hours"],
        ),
    ]


def _start(name: str, start: Start, fuel_cost: str) -> str:
    fuel = rf"+ {tex(start.fuel)}\, {fuel_cost}" if start.fuel else ""
    after = f" from {start.after} h off" if start.after else ""
    lead = f", takes {start.hours} h" if start.hours else ""
    return rf"K = {tex(start.cost)} {fuel} \quad \text{{{name.lower()}{after}{lead}}}"
