"""What the browser holds between requests. The server keeps nothing about a user."""

from typing import Annotated, Any, Self

from pydantic import Field

from layouts.units import GasUnit
from solver.model.scenario import Scenario
from solver.parameter import Section
from solver.schemes.settings import Settings

# New props by component: {"control-graph": {"figure": ...}, "view:hour": {"value": 3}}.
Updates = dict[str, dict[str, Any]]


class Study(Section):
    """What every page shows."""

    scenario: Scenario
    settings: Settings = Settings()
    baseline: Scenario | None = None
    # The preset that the market was edited from.
    preset: str | None = None
    gas_unit: GasUnit = "MMBtu"


class EditorState(Section):
    """The study, and what the sidebar needs in order to edit it."""

    study: Study
    # What "changed" and "reset" refer to: the market and the plant as they were chosen, or a file as it was opened.
    origin: Scenario
    # The regime whose market the sidebar shows.
    editing: Annotated[int, Field(ge=0)] = 0
    # Edits that are not valid, by path. They stay in their boxes and are tried again after each other edit.
    refused: Annotated[dict[str, str | int | float], Field(max_length=200)] = Field(default_factory=dict)

    def with_study(self, **changes: Any) -> Self:
        return self.model_copy(update={"study": self.study.model_copy(update=changes)})
