"""A program written against the public API of d44adf5. It is never edited. `program.json` is what it printed there."""

import json

import numpy as np

from solver import (
    InputError,
    Scenario,
    Simulation,
    Solution,
    check_volumes,
    estimate_error,
    sensitivities,
    simulate,
    solve,
    sweep,
    tornado,
    trigger_prices,
)

scenario = Scenario.load("spiky-market").replace({"plant.start_cost": 5000, "horizon": 48})
assert Scenario.from_json(scenario.to_json()) == Scenario.from_dict(scenario.to_dict()) == scenario
shares = []
solution = solve(scenario, accuracy="standard", method="fast", cells=None, progress=shares.append)
assert isinstance(solution, Solution)
assert shares[-1] == 1
assert 0 < estimate_error(solution=solution) < 0.01 * solution.value
cold_snap = solution.at(regime=1, power_price=np.linspace(0, 150, 4), gas_price=4, temperature=350, hour=12)
triggers = trigger_prices(solution, temperatures=[350, 500], gas_price=3.5, regime=0, hour=2)
slopes = sensitivities(solution=solution)

result = simulate(solution=solution, paths=1000, seed=1)
assert isinstance(result, Simulation)
assert result.agrees
assert result.cash.shape == (1000,)
assert len(result.samples.temperature) == len(result.samples.regimes) == 24
assert result.risk.expected_shortfall < result.risk.p5 < result.risk.p95
assert result.policy.stderr > 0
summary = result.summary()
assert summary["intrinsic"] < summary["value"] < summary["perfect_foresight"] + summary["perfect_foresight_stderr"]
assert abs(summary["policy_value"] - summary["value"]) < 4 * summary["policy_stderr"]
volumes = check_volumes(solution=solution, simulation=result, day=0)
assert volumes.generation.agrees
assert volumes.fuel.agrees

short = Scenario.load("paper-single-regime").replace({"horizon": 24})
try:
    short.replace({"plant.ramp_limt": 5})
except InputError as error:
    refusal = error
assert isinstance(refusal, ValueError)
assert "ramp_limit" in str(refusal)

solved = {
    "read back": [scenario.get("regimes.0.power.level"), scenario.plant.max_fuel, scenario.start.temperature],
    "value": [solution.value, result.value, result.intrinsic, result.extrinsic],
    "burn": solution.burn,
    "elsewhere": [cold_snap.value, cold_snap.burn, cold_snap.output, cold_snap.heating],
    "triggers": [triggers.temperatures, triggers.heat_above, triggers.cool_below],
    "full triggers": [triggers.full_heat_above, triggers.full_cool_below],
    "slopes": [slopes.power, slopes.gas],
    "paper": solve(short, "draft", "paper", (15, 10, 29)).value,
    "sweep": sweep(scenario=short, values={"plant.ramp_limit": [5, 45], "regimes.0.gas.level": [2, 3]}),
    "tornado": tornado(scenario=short, share=0.1, accuracy="draft")["regimes.0.gas.level"],
}
simulated = {
    "cash": [result.cash.mean(), result.risk.p50, result.foresight.mean - result.policy.mean],
    "volumes": [result.generation.total, result.fuel.total, *result.generation.daily, *result.fuel.daily],
    "bumped": [volumes.generation.bumped, volumes.fuel.bumped],
    "fans": [result.fans.temperature.mean[24], result.fans.power.mean[24], result.fans.output.mean[24]],
    "running": [result.running_hours, result.capacity_factor, result.emissions],
}
print(json.dumps({"solved": solved, "simulated": simulated}, default=np.ndarray.tolist))
