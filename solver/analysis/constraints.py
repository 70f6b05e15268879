"""What each of a plant's constraints costs, as they are added one at a time.

The costs depend on the order, because constraints bind together: least load costs nothing until stopping does.
"""

from dataclasses import dataclass

from solver.model.scenario import Scenario


@dataclass(frozen=True)
class Relaxation:
    # The constraint that it adds to the one before, or for the first what the freest plant is.
    label: str
    scenario: Scenario


def relaxations(scenario: Scenario) -> list[Relaxation]:
    """From the freest plant to the scenario's own. A constraint that the plant does not have is left out.

    The gap between the values of two neighbours is what the later one's constraint costs.
    """
    found: list[Relaxation] = []
    for label, plant in scenario.plant.relaxations().items():
        if not found or plant != found[-1].scenario.plant:
            found.append(Relaxation(label, scenario.with_plant(plant)))
    return found
