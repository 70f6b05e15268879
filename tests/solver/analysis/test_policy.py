import re
from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

from solver import solve
from solver.analysis.draws import POWER_SPIKE, TIME, draw
from solver.analysis.paths import HOURS, MEAN_GAS, MEAN_POWER, build_paths, draw_paths
from solver.analysis.policy import Policy
from solver.plants.forward import BROKEN_HOURS, BURNT, MADE, RUNNING_HOURS, STARTS, STATE
from tests.solver.analysis.scenarios import VARIED, solved

DECISIONS = [STATE, BURNT, MADE, STARTS]
BOILERS = [name for name, scenario in VARIED.items() if not scenario.plant.hourly]
UNITS = [name for name in VARIED if name not in BOILERS]


def records(solution, paths):
    return np.stack(list(Policy(solution, paths.steps_per_hour).run(paths)), axis=1)


@pytest.mark.parametrize("name", ["three regimes", "quick boiler"])
def test_changing_the_future_leaves_past_decisions_alone(name):
    solution = solved(name)
    draws = draw(solution.scenario, range(100), 0, 8)
    noise, events = draws.noise.copy(), draws.events.copy()
    # The noise of the last step before hour 12 is not known until that step has ended.
    noise[:, 12 * 8 - 1 :] *= -3
    events[events[:, TIME] >= 12, POWER_SPIKE] += 200
    one, other = (
        records(solution, build_paths(solution.scenario, luck))[DECISIONS]
        for luck in (draws, replace(draws, noise=noise, events=events))
    )
    assert np.array_equal(one[:, :12], other[:, :12])
    assert not np.array_equal(one[:, 12], other[:, 12])


def test_no_decision_sees_the_prices_of_its_own_stretch():
    solution = solved("spiky")
    paths = draw_paths(solution.scenario, range(100), 0, 4)
    before = records(solution, paths)
    paths.stretches[:, [MEAN_POWER, MEAN_GAS]] = 1000
    assert np.array_equal(records(solution, paths)[DECISIONS], before[DECISIONS])


@pytest.mark.parametrize("name", BOILERS)
def test_no_step_breaks_a_boilers_limit(name):
    solution, scenario, plant = solved(name), VARIED[name], VARIED[name].plant
    paths = draw_paths(scenario, range(200), 0, 4)
    whole = paths.first_stretches.copy()
    # Once by the hour, and once with a single stretch in each hour's place.
    for hourly in (True, False):
        firsts = whole if hourly else whole[:, :1] + np.arange(scenario.horizon + 1)
        hours = 1 if hourly else paths.stretches[firsts[:, :-1], HOURS].T.astype(float)
        record = records(solution, replace(paths, first_stretches=firsts)) / np.maximum(hours, 1e-12)
        ends = record[STATE] * hours
        starts = np.insert(ends[:-1], 0, scenario.start.temperature, axis=0)
        forced = -plant.heating(plant.max_fuel, starts)
        assert np.all((ends >= plant.min_temperature - 1e-9) & (ends <= plant.max_temperature + 1e-9))
        assert np.all(ends - starts <= plant.ramp_limit * hours + 1e-4)
        assert np.all(starts - ends <= np.maximum(plant.ramp_limit, forced) * hours + 1e-4)
        assert np.all((record[BURNT] >= 0) & (record[BURNT] <= plant.max_fuel * (1 + 1e-6)))
        assert np.all(record[MADE] >= plant.min_output * record[RUNNING_HOURS] - 1e-3)
        assert np.all(record[MADE] <= plant.max_output * record[RUNNING_HOURS] + 1e-3)


@pytest.mark.parametrize("name", UNITS)
def test_a_unit_decides_on_the_prices_up_to_its_hour(name):
    solution = solved(name)
    paths = draw_paths(solution.scenario, range(100), 0, 1)
    before = records(solution, paths)[DECISIONS]
    paths.power[:, 12:] += 500
    after = records(solution, paths)[DECISIONS]
    assert np.array_equal(before[:, :12], after[:, :12])
    assert not np.array_equal(before[:, 12], after[:, 12])


@pytest.mark.parametrize("name", UNITS)
def test_a_unit_keeps_to_its_loads_and_minimum_times(name):
    scenario = VARIED[name].replace({"plant.outage_rate": 0, "plant.maintenance": []})
    unit = scenario.plant
    output = records(solve(scenario, "draft"), draw_paths(scenario, range(200), 0, 1))[MADE]
    assert set(np.unique(output)) <= {0, unit.min_output, unit.max_output}
    # The first and last spells are cut off by the ends of the horizon.
    spells = [spell for path in output.T for spell in [(on, len([*hours])) for on, hours in groupby(path > 0)][1:-1]]
    assert min(hours for on, hours in spells if on) >= unit.min_up
    assert min(hours for on, hours in spells if not on) >= unit.min_down + unit.starts[0].hours


def test_a_unit_sees_neither_later_prices_nor_later_outages():
    solution = solved("unit")
    draws = draw(solution.scenario, range(200), 0, 1)
    noise, outages = draws.noise.copy(), draws.outages.copy()
    # These decide the prices of hour 12, and whether the unit is broken in it.
    noise[:, 11:] *= -3
    outages[11:] = 1 - outages[11:]
    one, other = (
        records(solution, build_paths(solution.scenario, luck))[DECISIONS]
        for luck in (draws, replace(draws, noise=noise, outages=outages))
    )
    assert np.array_equal(one[:, :12], other[:, :12])
    assert not np.array_equal(one[:, 12], other[:, 12])


def test_a_unit_keeps_to_its_data_sheet_on_every_path():
    solution, unit = solved("unit"), VARIED["unit"].plant
    record = records(solution, draw_paths(solution.scenario, range(300), 0, 1))
    assert set(record[MADE].flat) == {0, unit.min_output, unit.max_output}
    # A letter for each hour: running, broken, hot start, cold start or off.
    letters = np.select(record[[RUNNING_HOURS, BROKEN_HOURS, STARTS, STARTS + 1]] > 0, list("RBHC"), "-")
    paths = " ".join(map("".join, letters.T))
    assert {"R--H", "HRRRR-", "C-R", "RB"} <= set(re.findall("(?=(R--H|HRRRR-|C-R|RB))", paths))
    faults = {
        "a run under four hours": "[H-]R{1,3}-",
        "a rest under two hours": "R-?[HC]",
        "a hot start after six hours off": "-{6}H",
        "a cold start before them": "R-{0,5}C",
        "a hot start after a repair": "B-*H",
        "power before or after the lead time": "H-|CR|C--",
        "power with no start": "[^C]-R|BR",
    }
    assert [fault for fault, pattern in faults.items() if re.search(pattern, paths)] == []
