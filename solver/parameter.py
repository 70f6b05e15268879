"""How a parameter is declared. Validation, sliders and the reference page all read this one declaration."""

from dataclasses import dataclass
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from solver.problems import explain


class Section(BaseModel):
    """A part of a scenario: immutable, finite, and closed to unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise explain(error, cls) from None


@dataclass(frozen=True)
class Parameter:
    label: str
    symbol: str
    # May hold {currency}, and for a price's parameters {price} (its unit) and {e} (its subscript).
    unit: str
    limits: tuple[float, float]
    slider: tuple[float, float]
    help: str
    # The slider moves by ratios, and has a stop at 0 if the limits allow it.
    logarithmic: bool = False
    # "power" or "gas" if the slider is in multiples of that price's typical level; "own" inside a price.
    scales_with: str | None = None
    # The paper gives no value for it.
    assumed: bool = False


def declare(default: Any, parameter: Parameter) -> Any:
    """A number field that carries its `Parameter`."""
    lowest, highest = parameter.limits
    field = Field(default, ge=lowest, le=highest, strict=True)
    field.metadata.append(parameter)
    return field


def declared(section: type[BaseModel]) -> dict[str, Parameter]:
    """The section's own parameters by key, in order."""
    return {
        key: note
        for key, field in section.model_fields.items()
        for note in field.metadata
        if isinstance(note, Parameter)
    }
