"""The boiler's part of the equation. It is controlled continuously, by its fuel rate c."""

from layouts.equation.term import Term, bracketed, plus, tex
from layouts.wording import money
from solver.plants.boiler.plant import Boiler

INTRODUCTION = "V is the plant's value with τ hours left, at power price Se, gas price Sg and boiler temperature L."


def terms(plant: Boiler) -> list[Term]:
    margin = bracketed("S_e", -plant.variable_cost)
    fuel_cost = bracketed("S_g", plant.carbon_cost)
    curve = plant.equilibrium
    hot = tex(plant.generation_temperature)
    start = f" Reaching it costs {money(plant.start_cost)}." if plant.start_cost else ""
    return [
        Term(
            "Cash",
            rf"+ \textstyle\max_c \big[\, H(L)\, {margin} - c\, {fuel_cost}",
            "Output sold, less its variable cost v, less gas and its carbon k. The plant chooses the fuel rate c.",
            ["plant.variable_cost", "plant.carbon_price", "plant.emission_factor"],
            r"+ \textstyle\max_c \big[\, H(L) (S_e - v) - c\, (S_g + k)",
        ),
        Term(
            "Heat",
            rf"\qquad + {tex(plant.response_rate)}\, (\bar L(c) - L)\, V_L \,\big]",
            "How fast the boiler heats, times what a degree is worth. This is why it may burn at a loss.",
            ["plant.response_rate"],
            r"+\, \eta\, (\bar L(c) - L) V_L \,\big]",
        ),
        Term(
            "Output",
            rf"H(L) = {tex(plant.min_output)} + {tex(plant.output_slope)}\, (L {plus(-plant.generation_temperature)})"
            rf"\ \text{{ for }} L \ge {hot}",
            f"In MW. Below the generation temperature it is 0.{start}",
            ["plant.min_output", "plant.max_output", "plant.generation_temperature", "plant.start_cost"],
        ),
        Term(
            "Steady heat",
            rf"\bar L(c) = {tex(curve.b0)} - {tex(curve.b1)}\, (c - {tex(curve.b2)})^2",
            "The temperature at which a steady fuel rate would leave the boiler.",
            ["plant.equilibrium"],
        ),
        Term(
            "Limits",
            rf"0 \le c \le {tex(plant.max_fuel)}, \quad |dL/dt| \le {tex(plant.ramp_limit)}, \quad "
            rf"{tex(plant.min_temperature)} \le L \le {tex(plant.max_temperature)}",
            "The burners, the ramp limit and the boiler's range all bound c, which is in MMBtu/h.",
            ["plant.max_fuel", "plant.ramp_limit", "plant.min_temperature", "plant.max_temperature"],
        ),
    ]
