"""Unit commitment on known prices as a mixed-integer programme, written from the data sheet's rules alone."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp


def best_commitment(unit, status, power, gas):
    """The greatest cash. Output is continuous here, so the programme also checks that an end of the range is best."""
    hours = len(power)
    kinds = len(unit.starts)
    # For each hour: whether it runs, whether it stops, its MW, and whether each kind of start is ordered.
    variables = np.eye((3 + kinds) * hours).reshape(3 + kinds, hours, -1)
    runs, stops, output, *orders = variables
    nothing = np.zeros(variables.shape[-1])

    def total(rows, first, end):
        return rows[max(first, 0) : max(end, 0)].sum(axis=0)

    def arrivals(hour):
        return sum((total(orders[k], hour - s.hours, hour - s.hours + 1) for k, s in enumerate(unit.starts)), nothing)

    def stopped_before_the_start(first, end):
        return int(status < 0 and first <= status < end)

    rules = []
    for hour in range(hours):
        was_running = int(hour == 0 and status > 0)
        rules.append(
            (runs[hour] - total(runs, hour - 1, hour) - arrivals(hour) + stops[hour], was_running, was_running)
        )
        rules.append((output[hour] - unit.min_output * runs[hour], 0, np.inf))
        rules.append((output[hour] - unit.max_output * runs[hour], -np.inf, 0))
        recent = sum(arrivals(earlier) for earlier in range(hour - unit.min_up + 1, hour + 1))
        rules.append((runs[hour] - recent, int(0 < status < unit.min_up - hour), np.inf))
        # A start is ordered only while off: each needs a stop of its own before it.
        ordered = sum(total(order, 0, hour + 1) for order in orders)
        rules.append((ordered - total(stops, 0, hour), -np.inf, int(status < 0)))
        for kind, start in enumerate(unit.starts):
            # No stop more recent than this kind allows, and one that is recent enough for no colder kind to apply.
            soonest = max(start.after, unit.min_down)
            for earlier in range(hour - soonest + 1, hour + 1):
                already = stopped_before_the_start(earlier, earlier + 1)
                rules.append((orders[kind][hour] + total(stops, earlier, earlier + 1), -np.inf, 1 - already))
            if kind + 1 < kinds:
                first = hour - unit.starts[kind + 1].after + 1
                rules.append(
                    (orders[kind][hour] - total(stops, first, hour), -np.inf, stopped_before_the_start(first, 0))
                )

    fuel_cost = gas + unit.carbon_price * unit.emission_factor
    least_fuel = unit.min_output * unit.heat_rate_at_min
    slope = (unit.max_output * unit.heat_rate - least_fuel) / (unit.max_output - unit.min_output)
    cash = (power - unit.variable_cost - slope * fuel_cost) @ output
    cash -= ((least_fuel - slope * unit.min_output) * fuel_cost + unit.running_cost) @ runs
    for order, start in zip(orders, unit.starts, strict=True):
        cash -= (start.cost + start.fuel * fuel_cost) @ order
    continuous = output.sum(axis=0)
    found = milp(
        -cash,
        constraints=LinearConstraint(*map(np.array, zip(*rules, strict=True))),
        integrality=1 - continuous,
        bounds=Bounds(0, np.where(continuous, unit.max_output, 1)),
        options={"mip_rel_gap": 1e-9},
    )
    assert found.success
    return -found.fun
