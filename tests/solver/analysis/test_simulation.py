import tracemalloc
from dataclasses import astuple, fields, is_dataclass, replace
from types import NoneType

import numpy as np
import pytest

from benchmarks.random_scenarios import random_scenario
from solver import InputError, solve
from solver.analysis import simulation
from solver.analysis.fans import FanBuilder
from solver.analysis.outcomes import Risk
from solver.analysis.simulation import check_simulation, simulate
from tests.solver.analysis.scenarios import PAPER, SPIKY, VARIED, certain, simulated, solved


@pytest.mark.parametrize("name", VARIED)
def test_the_policy_earns_the_value_between_its_bounds(name):
    found = simulated(name)
    slack = 0.003 * abs(found.value)
    assert abs(found.policy.mean - found.value) <= 3 * found.policy.stderr + slack
    assert found.agrees
    assert found.intrinsic <= found.value + slack
    assert found.policy.mean <= found.foresight.mean + slack


def test_in_a_certain_market_the_value_and_both_bounds_are_one():
    found = simulate(solve(certain(PAPER)), 2)
    assert found.policy.stderr == 0
    assert [found.intrinsic, found.policy.mean, found.foresight.mean] == pytest.approx([found.value] * 3, rel=3e-3)


def test_an_idle_plant_passes_only_while_its_value_is_negligible_for_its_size():
    idle = simulate(solve(random_scenario(14)), 100)
    assert (idle.policy.mean, idle.policy.stderr) == (0, 0)
    assert idle.agrees
    assert [replace(idle, value=value).agrees for value in (-30, 30, -500, 500)] == [True, True, False, False]


def test_the_papers_scheme_gives_a_good_policy_but_too_high_a_value():
    paper, fast = (simulate(solve(PAPER, method=method), 1000) for method in ("paper", "fast"))
    assert paper.policy.mean == pytest.approx(fast.policy.mean, rel=0.02)
    assert not paper.agrees


def test_the_figures_add_up():
    found, plant = simulated("start cost from cold"), SPIKY.plant
    assert found.fans.cash.mean[-1] == pytest.approx(found.plain.mean)
    assert found.samples.cash[:, -1] == pytest.approx(found.cash[:24])
    assert found.generation.daily == pytest.approx(
        [found.fans.output.mean[:24].sum(), found.fans.output.mean[24:].sum()]
    )
    assert found.capacity_factor == pytest.approx(found.generation.hourly.mean() / plant.max_output)
    assert found.emissions == pytest.approx(0.053 * found.fuel.hourly.sum())
    assert plant.min_output < found.generation.total / found.running_hours < plant.max_output
    assert 0 < found.starts < 2
    assert simulated("never off").running_hours == pytest.approx(36)


def test_a_units_outages_and_starts_are_counted():
    found = simulated("unit")
    breaks, repairs = 0.1 / 8 / 0.9, 1 / 8
    # The chance of being broken, from a start in working order.
    broken = 0.1 * (1 - (1 - breaks - repairs) ** np.arange(48))
    assert found.broken_hours == pytest.approx(broken.sum(), rel=0.1)
    assert found.samples.broken.any()
    assert not found.samples.output[found.samples.broken].any()
    assert list(found.starts_by_kind) == ["Hot start", "Cold start"]
    assert min(found.starts_by_kind.values()) > 0
    assert found.starts == pytest.approx(sum(found.starts_by_kind.values()))
    assert not simulated("unit in maintenance, from cold").generation.hourly[20:30].any()


def test_a_result_holds_only_what_the_cache_can_keep():
    def plain(value):
        if is_dataclass(value):
            return all(plain(getattr(value, field.name)) for field in fields(value))
        if isinstance(value, tuple | dict):
            return all(map(plain, value.values() if isinstance(value, dict) else value))
        return type(value) in (int, float, str, np.ndarray, NoneType)

    assert plain(simulated("spiky"))


def test_risk_figures():
    assert astuple(Risk.of(np.arange(-10.0, 90))) == pytest.approx(
        (-5.05, 39.5, 84.05, -8, 0.1, 39.5, 2.901149, 29.01149)
    )


@pytest.mark.slow
def test_batches_do_not_change_the_cash_or_hold_memory(monkeypatch):
    monkeypatch.setattr(simulation, "_STRETCHES_PER_BATCH", 80_000)
    whole, peaks, shares = simulated("spiky"), [], []
    for paths in (2000, 6000):
        tracemalloc.start()
        found = simulate(solved("spiky"), paths, 1, shares.append if paths == 2000 else lambda share: None)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert np.array_equal(found.cash[:2000], whole.cash)
    assert peaks[1] < 1.2 * peaks[0]
    assert shares == sorted(shares)
    assert shares[-1] == 1


@pytest.mark.parametrize("size", [50, 2500])
def test_thinned_fans_keep_their_quantiles(size):
    values, builder = np.random.default_rng(0).random((3, 50_000)), FanBuilder(50_000)
    for batch in np.split(values, 50_000 // size, axis=1):
        builder.add(batch)
    fan = builder.fan()
    assert pytest.approx(np.tile([0.05, 0.5, 0.95], (3, 1)), abs=0.012) == np.array([fan.p5, fan.p50, fan.p95]).T


def test_a_years_fan_keeps_its_quantiles_in_a_fraction_of_the_memory():
    builder = FanBuilder(1000)
    tracemalloc.start()
    for seed in range(4):
        builder.add(np.random.default_rng(seed).random((8761, 250), "f4"))
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 8761 * 1000 * 4 / 5
    assert [builder.fan().p5.mean(), builder.fan().p95.mean()] == pytest.approx([0.05, 0.95], abs=0.006)


@pytest.mark.parametrize(
    ("paths", "seed", "message"),
    [(200_001, 0, "200,000"), (1, 0, "from 2"), (2.5, 0, "whole"), (10, -1, "seed"), (200_000, 0, "the limit")],
)
def test_bad_requests_are_refused(paths, seed, message):
    with pytest.raises(InputError, match=message):
        check_simulation(SPIKY.replace({"horizon": 744}), paths, seed)
