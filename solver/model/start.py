"""Where the market and the plant stand at hour 0, and when that is."""

from datetime import datetime
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, SerializerFunctionWrapHandler, field_validator, model_serializer

from solver.model.prices import PRICE_LIMITS
from solver.parameter import Parameter, Section, as_whole, declare
from solver.plants.boiler.physics import START_TEMPERATURE
from solver.plants.unit.data_sheet import START_STATUS

# The keys that hold a plant's own state. A scenario has the one that its kind of plant takes.
PLANT_STATES = ("temperature", "status")
_YEARS = range(1900, 2200)


class State(Section):
    regime: Annotated[int, Field(ge=0, strict=True), BeforeValidator(as_whole)] = 0
    power_price: float = declare(27.0, Parameter(
        "Power price", "Se", "{currency}/MWh", PRICE_LIMITS, (-1, 6),
        "The power price now.", scales_with="power",
    ))  # fmt: skip
    gas_price: float = declare(3.5, Parameter(
        "Gas price", "Sg", "{currency}/MMBtu", PRICE_LIMITS, (0, 8), "The gas price now.", scales_with="gas",
    ))  # fmt: skip
    temperature: float | None = declare(None, START_TEMPERATURE)
    status: int | None = declare(None, START_STATUS)
    # The local time of hour 0, in the scenario's zone. Without it, hours have no dates.
    time: str | None = None

    @field_validator("time")
    @classmethod
    def _check_time(cls, given: str | None) -> str | None:
        if given is None:
            return None
        try:
            time = datetime.fromisoformat(given.strip())
        except ValueError:
            raise ValueError("must be a local date and time, such as 2027-01-01T00:00") from None
        if time.tzinfo:
            raise ValueError("must be a local time with no offset: give the zone as timezone")
        if time.second or time.microsecond or time.year not in _YEARS:
            raise ValueError(f"must be a whole minute in the years {_YEARS[0]} to {_YEARS[-1]}")
        return time.isoformat(timespec="minutes")

    @model_serializer(mode="wrap")
    def _without_other_plants_state(self, serialize: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {key: value for key, value in serialize(self).items() if value is not None or key not in PLANT_STATES}
