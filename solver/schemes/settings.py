"""How a scenario is to be solved: the method, the accuracy level and, for the paper's scheme, its cells."""

from collections.abc import Callable
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solver.parameter import Section
from solver.problems import Conflict

Accuracy = Literal["draft", "standard", "fine"]
Method = Literal["fast", "paper", "paper-as-printed"]
# Called with the share of the work that is done, from 0 to 1.
Progress = Callable[[float], None]

_Count = Annotated[int, Field(ge=4, le=100_000)]

REPRODUCTION_NOTICE = (
    "A reproduction, not a valuation: the paper's jump terms, as printed, leave out what spikes earn and cost."
)


class Settings(Section):
    accuracy: Accuracy = "standard"
    method: Method = "fast"
    # Power, gas and temperature cells, in place of those that the accuracy level gives.
    cells: tuple[_Count, _Count, _Count] | None = None

    @model_validator(mode="after")
    def _check_cells(self) -> Self:
        if self.cells and self.method == "fast":
            raise Conflict("cells", "is for the paper's methods: choose one of them, or set the accuracy")
        return self

    @property
    def notice(self) -> str:
        """What must be said wherever this method's results show, if anything."""
        return REPRODUCTION_NOTICE if self.method == "paper-as-printed" else ""


def silent(share: float) -> None:
    """The `Progress` of work that nobody watches."""
