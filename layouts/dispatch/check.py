"""The simulated check of the value, in words."""

from dataclasses import dataclass

from layouts.wording import percent
from solver.analysis.outcomes import Simulation
from solver.schemes.settings import Settings

# A check that allows more than this share of the value proves little.
_LOOSE = 0.05
# The share of the value that a policy which acts in steps may lose to one that acts at every instant.
_LOST_TO_STEPS = 0.006


@dataclass(frozen=True)
class Verdict:
    passed: bool
    reason: str

    @property
    def word(self) -> str:
        return "Passes" if self.passed else "Fails"

    @property
    def style(self) -> str:
        return "passed" if self.passed else "failed"


def verdict(result: Simulation, settings: Settings) -> Verdict:
    if not result.agrees:
        side = "less" if result.policy.mean < result.value else "more"
        return Verdict(False, f"The policy earns {side} than the solver's value. {_advice(result, settings)}")
    if result.tolerance == result.negligible > _LOOSE * abs(result.value):
        return Verdict(True, "The solver and the paths agree that the plant earns next to nothing for its size.")
    if result.tolerance > _LOOSE * abs(result.value):
        return Verdict(True, "But the noise is large beside the value, so this proves little. Use more paths.")
    allowed = percent(result.tolerance / abs(result.value))
    return Verdict(
        True, f"The policy earns the solver's value, within the {allowed} allowed. That checks the grid, not the model."
    )


def _advice(result: Simulation, settings: Settings) -> str:
    if settings.method == "paper-as-printed":
        return "The printed jump terms do not describe these prices: use the fast method."
    if settings.method == "paper":
        return "The paper's scheme converges slowly: use the fast method."
    if result.steps_per_hour > 1 and 0 < result.value - result.policy.mean < _LOST_TO_STEPS * result.value:
        return f"It acts only {result.steps_per_hour} times an hour, which can cost a gap as small as this one."
    if settings.accuracy == "fine":
        return "Use more paths, to rule out chance."
    return "Use more paths to rule out chance, and a higher accuracy to rule out the grid."
