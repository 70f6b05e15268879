import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import InputError, Scenario, solve
from solver.model.catalogue import catalogue
from solver.plants.library import PLANTS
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


UNIT = BASE.with_plant(PLANTS["h-class"].plant)
UNIT_ENTRIES = {path: entry for path, entry in catalogue(UNIT).items() if path.startswith(("plant.", "start."))}
LOW, HIGH = 0, 1
# The hard limits that clash with another number as it stands, and words that the refusal must have.
REFUSED = {
    ("boiler", "plant.min_temperature", HIGH): "at least the lowest temperature",
    ("boiler", "plant.generation_temperature", LOW): "at least the lowest temperature",
    ("boiler", "plant.generation_temperature", HIGH): "above the generation temperature",
    ("boiler", "plant.max_temperature", LOW): "above the generation temperature",
    ("boiler", "plant.min_output", HIGH): "at most the greatest output",
    ("boiler", "plant.max_output", LOW): "at most the greatest output",
    ("boiler", "plant.max_fuel", HIGH): "at most b2",
    ("boiler", "plant.equilibrium.b0", LOW): "under its lowest temperature",
    ("boiler", "plant.equilibrium.b0", HIGH): "over its highest temperature",
    ("boiler", "plant.equilibrium.b1", LOW): "over its highest temperature",
    ("boiler", "plant.equilibrium.b1", HIGH): "under its lowest temperature",
    ("boiler", "plant.equilibrium.b2", LOW): "at most b2",
    ("boiler", "plant.equilibrium.b2", HIGH): "under its lowest temperature",
    ("boiler", "start.temperature", LOW): "start.temperature must",
    ("boiler", "start.temperature", HIGH): "start.temperature must",
    **{("boiler", f"regimes.{index}.gas.jump_size.mean", HIGH): "too far apart" for index in (0, 1)},
    **{("boiler", f"regimes.{index}.copula.beta", HIGH): "at most θ" for index in (0, 1)},
    ("unit", "plant.max_output", LOW): "at most the capacity",
    ("unit", "plant.min_output", HIGH): "at most the capacity",
    ("unit", "plant.starts.0.after", HIGH): "must be 0",
    ("unit", "plant.starts.1.after", LOW): "more than the warmer start's",
    ("unit", "plant.starts.1.after", HIGH): "more than the warmer start's",
    ("unit", "plant.starts.2.after", LOW): "more than the warmer start's",
}
LIMITS = [
    pytest.param(base, path, end, entry.parameter.limits[end], id=f"{base.plant.kind} {path} {end}")
    for base, entries in ((BASE, ENTRIES), (UNIT, UNIT_ENTRIES))
    for path, entry in entries.items()
    for end in (LOW, HIGH)
]


@pytest.mark.parametrize(("base", "path", "end", "limit"), LIMITS)
def test_at_a_hard_limit_there_is_an_answer_or_the_right_refusal(base, path, end, limit):
    changes = {path: limit, "horizon": 6}
    if words := REFUSED.get((base.plant.kind, path, end)):
        with pytest.raises(InputError, match=words):
            solve(base.replace(changes), "draft")
    else:
        solution = solve(base.replace(changes), "draft")
        assert np.isfinite([solution.value, solution.burn]).all()


@pytest.mark.parametrize("path", [path for path in UNIT_ENTRIES if path.startswith("plant.") and "after" not in path])
@pytest.mark.parametrize("end", [LOW, HIGH])
def test_at_both_ends_of_its_sliders_a_unit_is_worth_between_nothing_and_its_strip_of_options(path, end):
    small = {"plant.min_output": 10, "start.status": -500}
    scenario = UNIT.replace(small | {path: UNIT_ENTRIES[path].parameter.slider[end]})
    unit = scenario.plant
    best_heat_rate = min(unit.heat_rate, unit.heat_rate_at_min)
    strip = scenario.replace({"plant.heat_rate": best_heat_rate}).plant.relaxations()["Strip of spark spread options"]
    most = solve(scenario.with_plant(strip), "draft").value
    assert 0 <= solve(scenario, "draft").value <= 1.01 * most + 100


@pytest.mark.parametrize("accuracy", ["draft", "standard"])
def test_a_cold_boiler_far_out_of_the_money_is_never_worth_less_than_nothing(accuracy):
    solution = solve(BASE.replace({"plant.variable_cost": 25}), accuracy)
    values = solution.at(power_price=np.linspace(0, 60, 31), gas_price=np.linspace(0, 20, 21)[:, None], temperature=20)
    assert values.value.min() == 0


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
