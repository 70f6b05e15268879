"""The model's equation, in a banner above every page."""

from typing import Annotated

from pydantic import Field

from callbacks.panels import BANNERS, EVERY_PAGE, PanelContext, View, panel
from layouts.equation.banner import banner, equation_updates
from layouts.state import Updates

BANNERS.append(banner)


class EquationView(View):
    equation: bool = False
    # By default, and if the scenario has no such regime, the start state's.
    equation_regime: Annotated[int, Field(ge=0)] | None = None


@panel("equation", page=EVERY_PAGE, view=EquationView, only_with="equation")
def equation(context: PanelContext, view: EquationView) -> Updates:
    if not view.equation:
        return {"equation": {"hidden": True}}
    scenario = context.scenario
    regime = view.equation_regime
    if regime is None or regime >= len(scenario.regimes):
        regime = scenario.start.regime
    return {"equation": {"hidden": False}, **equation_updates(scenario, regime)}
