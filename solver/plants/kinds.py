"""The kinds of plant that a scenario may hold."""

from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from solver.plants.boiler import Boiler
from solver.plants.plant import Plant
from solver.plants.unit import Unit

KINDS: dict[str, type[Plant]] = {"boiler": Boiler, "unit": Unit}
DEFAULT_KIND = "boiler"

if TYPE_CHECKING:
    # The type checker sees the interface alone, and so holds the rest of the code to it.
    AnyPlant = Plant
else:
    AnyPlant = Annotated[Boiler | Unit, Field(discriminator="kind")]
