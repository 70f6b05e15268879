import numpy as np
import pytest

from solver import InputError, Scenario, solve, sweep, tornado
from solver.analysis.dependence import dependence_cases
from solver.analysis.differences import differences
from solver.analysis.sweeps import abridged, held_resolution, sweep_values, value_at
from solver.analysis.tornado import swings
from solver.model.catalogue import catalogue
from tests.solver.analysis.scenarios import PAPER, SPIKY, certain, three_regimes

FIXED_GAS = Scenario.load("paper-fixed-gas")
AT_ITS_LIMITS = PAPER.replace({
    "horizon": 1, "plant.generation_temperature": 20, "plant.min_output": 400, "plant.max_fuel": 4200,
    "start.temperature": 600, "regimes.0.correlation": 1, "regimes.0.copula.beta": 2,
})  # fmt: skip
SCENARIOS = [three_regimes(), FIXED_GAS, AT_ITS_LIMITS]


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_every_sweep_is_valid_and_takes_in_the_present_value(scenario):
    for path, entry in catalogue(scenario).items():
        values = sweep_values(scenario, path, 5)
        assert values == sorted(set(values))
        assert values[0] <= entry.value <= values[-1]
        assert [scenario.replace({path: value}).get(path) for value in values] == values


def test_a_sweep_is_spaced_as_its_slider_is():
    assert sweep_values(PAPER, "plant.ramp_limit", 4) == [1, 10, 100, 1000]
    assert sweep_values(PAPER, "regimes.0.power.level", 3, -10, 30) == [-10, 10, 30]
    assert sweep_values(PAPER, "horizon", 9, 1, 3) == [1, 2, 3]
    assert sweep_values(PAPER, "plant.ramp_limit", 4, 1, 20) == [1, 2.7, 7.4, 20]
    assert sweep_values(PAPER, "regimes.0.power.jump_rate", 3, 0, 1) == [0, 0.5, 1]
    assert len(sweep_values(PAPER, "plant.max_fuel", 101, 3000, 3000.001)) == 101


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("plant.ramp_limt",), "did you mean plant.ramp_limit"),
        (("horizon", 1000), "2 to 101"),
        (("plant.ramp_limit", 5, 20, 10), "above its start"),
        (("plant.max_fuel", 5, -1, 9000), "stay from 0.01"),
        (("horizon", 5, 3.1, 3.2), "above its start"),
    ],
)
def test_a_bad_sweep_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        sweep_values(PAPER, *arguments)


def test_a_point_alone_is_the_solvers_value():
    assert value_at(SPIKY, held_resolution([SPIKY])) == solve(SPIKY).value


def test_an_abridged_year_keeps_a_week_of_its_profile_and_its_resolution():
    year = FIXED_GAS.replace({"horizon": 8760, "regimes.0.power.profile": np.arange(8760.0)})
    short = abridged(year)
    assert short.regimes[0].power.profile == tuple(range(168))
    assert held_resolution([short]) == held_resolution([year])


def test_the_held_resolution_suits_the_hardest_points():
    slow, quick = (PAPER.replace({"regimes.0.power.reversion": rate}) for rate in (0.001, 3))
    held = held_resolution([slow, PAPER, quick])
    assert held.power_nodes == held_resolution([slow]).power_nodes > held_resolution([quick]).power_nodes
    assert held.steps_per_hour == held_resolution([quick]).steps_per_hour > 1


@pytest.mark.parametrize(
    ("path", "low", "high"), [("plant.ramp_limit", 8, 20), ("plant.generation_temperature", 270, 330)]
)
def test_a_moving_temperature_grid_leaves_the_curve_smooth(path, low, high):
    points = [SPIKY.replace({path: value}) for value in np.linspace(low, high, 15)]
    resolution = held_resolution(points)
    values = np.array([value_at(point, resolution) for point in points])
    assert np.abs(np.diff(values, 3)).max() < 0.01 * np.ptp(values)


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_every_swing_is_valid(scenario):
    for swing in swings(scenario):
        assert swing.low <= swing.value <= swing.high
        for end in (swing.low, swing.high):
            assert scenario.replace({swing.path: end}).get(swing.path) == end


def test_a_tornado_moves_zeros_and_leaves_out_only_what_cannot_matter():
    scenario = certain(SPIKY).replace({"horizon": 6})
    found, resolution = ({swing.path: swing for swing in swings(scenario)}, held_resolution([scenario], "draft"))
    assert found["plant.start_cost"].low == 0 < found["plant.start_cost"].high
    assert found["plant.variable_cost"].low == 0
    assert (found["plant.ramp_limit"].low, found["plant.ramp_limit"].high) == (13.5, 16.5)
    left_out = set(catalogue(scenario)) - set(found)
    assert {"regimes.1.power.level", "regimes.0.copula.theta", "plant.emission_factor"} <= left_out
    changed = scenario.replace({path: 1.01 * scenario.get(path) for path in left_out})
    assert value_at(changed, resolution) == pytest.approx(value_at(scenario, resolution), rel=2e-3)


def test_the_ladder_climbs_from_independent_to_comonotone_and_the_value_falls():
    ladder = dependence_cases(SPIKY.replace({"regimes.0.copula.beta": 3}))
    assert [(rung.label, rung.common_share) for rung in (ladder[0], ladder[-1])] == [
        ("Independent", 0),
        ("Comonotone", 1),
    ]
    assert [rung.label for rung in ladder if rung.current] == ["θ = 2"]
    resolution = held_resolution(rung.scenario for rung in ladder)
    assert np.all(np.diff([value_at(rung.scenario, resolution) for rung in ladder]) < 0)


@pytest.mark.parametrize(
    "copula", [{"family": "independent"}, {"family": "comonotone"}, {"family": "clayton", "theta": 0.7}]
)
@pytest.mark.parametrize("base", [PAPER, SPIKY, FIXED_GAS])
def test_the_scenario_is_on_its_ladder_once(base, copula):
    scenario = base.replace({"regimes.0.copula": copula})
    assert [rung.scenario for rung in dependence_cases(scenario) if rung.current] == [scenario]


def test_differences_cover_numbers_laws_families_profiles_and_regimes():
    assert differences(SPIKY, SPIKY.replace({"name": "Other", "regimes.0.name": "Other"})) == []
    changed = three_regimes().replace({
        "plant.ramp_limit": 20, "start.regime": 1,
        "regimes.0.gas.jump_size": {"law": "exponential", "mean": 2},
        "regimes.1.copula": {"family": "independent"}, "regimes.0.power.profile": [1, 3],
        "regimes.0.switch_rates.1": 0.01, "regimes.1.switch_rates.0": 0.025,
    })  # fmt: skip
    assert {found.label: (found.before, found.after) for found in differences(SPIKY, changed)} == {
        "Number of regimes": (2, 3),
        "Regime now": ("1: Calm", "2: Cold snap"),
        "Ramp limit": (15, 20),
        "Calm, gas: Spike law": ("Inverse Gaussian", "Exponential"),
        "Calm, power: Profile": ("None", "2 h, from 1 to 3, mean 2"),
        "Cold snap, copula: Family": ("Skewed Clayton", "Independent"),
    }
    [reshaped] = differences(changed, changed.replace({"regimes.0.power.profile": [3, 1]}))
    assert reshaped.before != reshaped.after


def test_a_sweep_of_two_parameters_is_a_table_of_solves():
    scenario, ramps, horizons = PAPER.replace({"horizon": 12}), [10, 20, 30], np.array([6, 12])
    table = sweep(scenario, {"plant.ramp_limit": ramps, "horizon": horizons})
    for (row, column), value in np.ndenumerate(table):
        point = scenario.replace({"plant.ramp_limit": ramps[row], "horizon": int(horizons[column])})
        assert value == pytest.approx(solve(point).value)
    assert table.shape == (3, 2)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({}, "needs values"),
        ({"horizon": []}, "needs values"),
        ({"plant.ramp_limt": [1]}, "did you mean plant.ramp_limit"),
        ({"plant.ramp_limit": [5, -1]}, "plant.ramp_limit must be at least"),
    ],
)
def test_a_sweep_of_bad_values_is_refused(values, message):
    with pytest.raises(InputError, match=message):
        sweep(PAPER, values)


def test_a_tornado_ranks_the_changes_in_value():
    scenario = FIXED_GAS.replace({"horizon": 12})
    bars, present = tornado(scenario, accuracy="draft"), solve(scenario, "draft").value
    ends = [solve(scenario.replace({"plant.max_output": output}), "draft").value for output in (360, 440)]
    assert bars["plant.max_output"] == pytest.approx(tuple(np.subtract(ends, present)), rel=1e-3)
    assert list(bars).index("regimes.0.power.jump_rate") < list(bars).index("plant.variable_cost")
    assert list(bars).index("plant.variable_cost") < list(bars).index("interest_rate")
