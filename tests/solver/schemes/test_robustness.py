import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import InputError, Scenario, solve
from solver.model.catalogue import catalogue
from solver.schemes.slices import shown_ranges

BASE = Scenario.load("paper-two-regimes").replace({"horizon": 24})
ENTRIES = {path: entry for path, entry in catalogue(BASE).items() if path != "horizon"}


def check_sound(scenario):
    solution, plant, ranges = solve(scenario, "draft"), scenario.plant, shown_ranges(scenario)
    temperatures = np.append(np.linspace(*ranges["temperature"], 15), plant.generation_temperature)
    power, gas, heat = np.meshgrid(
        np.linspace(*ranges["power"], 7), np.linspace(*ranges["gas"], 5), temperatures, sparse=True
    )
    for regime in range(len(scenario.regimes)):
        got = solution.at(regime=regime, power_price=power, gas_price=gas, temperature=heat, hour=regime / 2)
        assert np.isfinite(got.value).all()
        assert ((got.burn >= 0) & (got.burn <= plant.max_fuel)).all()
        assert ((got.burn >= got.least_burn) & (got.burn <= got.most_burn)).all()
        # Only a boiler that no fuel rate can hold may pass its ramp limit.
        assert (np.abs(got.heating) <= plant.ramp_limit * 1.000001)[got.least_burn < got.most_burn].all()
        # An unstable step would soon pass the most that the plant could turn over.
        nodes = [np.abs(axis).max() for axis in (solution.table.power_nodes, solution.table.gas_nodes)]
        turnover = plant.max_output * (nodes[0] + ranges["power"][1]) + plant.max_fuel * (nodes[1] + ranges["gas"][1])
        assert np.abs(got.value).max() < 2 * turnover * scenario.horizon
    return solution


@pytest.mark.parametrize("path", ENTRIES)
def test_it_holds_at_both_ends_of_every_slider(path):
    parameter = ENTRIES[path].parameter
    ends = {*parameter.slider, *([0] if parameter.limits[0] <= 0 and parameter.logarithmic else [])}
    for end in ends:
        check_sound(BASE.replace({path: end}))


@settings(max_examples=60)
@given(
    st.dictionaries(st.sampled_from(sorted(ENTRIES)), st.sampled_from([0, 0.1, 0.5, 0.9, 1]), min_size=8, max_size=25)
)
def test_it_holds_with_many_sliders_moved_at_once(positions):
    scenario = BASE
    for path, share in positions.items():
        low, high = ENTRIES[path].parameter.slider
        try:
            scenario = scenario.replace({path: low + share * (high - low)})
        except InputError:
            continue
    check_sound(scenario)


@pytest.mark.parametrize("path", ENTRIES)
def test_at_the_hard_limits_there_is_an_answer_or_a_clear_refusal(path):
    for limit in ENTRIES[path].parameter.limits:
        try:
            solution = solve(BASE.replace({path: limit, "horizon": 6}), "draft")
        except InputError:
            continue
        assert np.isfinite([solution.value, solution.burn]).all()


@pytest.mark.parametrize("path", [*ENTRIES, "horizon"])
def test_every_parameter_changes_the_result(path):
    spiky = Scenario.load("spiky-market")
    scenario = spiky.replace(
        {
            "horizon": 36,
            "interest_rate": 20,
            "plant.carbon_price": 5,
            "plant.min_temperature": 250,
            "regimes.0.switch_rates.1": 0.05,
            **{f"regimes.{index}.gas.amplitude": 0.5 for index in (0, 1)},
            **{f"regimes.{index}.copula.alpha": 0.2 for index in (0, 1)},
        }
    )
    value = scenario.get(path)
    moved = {"plant.start_cost": 2000, "plant.variable_cost": 2, "plant.equilibrium.b2": 4400, "horizon": 30}
    moved |= {"plant.min_temperature": 295, "plant.max_temperature": 560, "plant.equilibrium.b0": 640}
    changed = scenario.replace({path: moved.get(path, 0.85 * value or 3)})
    assert abs(solve(changed, "draft").value / solve(scenario, "draft").value - 1) > 2e-5
