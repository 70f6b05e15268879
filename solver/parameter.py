"""How a parameter is declared. Validation, sliders and the reference page all read this one declaration."""

from dataclasses import dataclass
from typing import Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from solver.problems import explain

# The longest horizon: a leap year.
MAX_HOURS = 8784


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
    # No source gives its default. In a catalogue's entry: the number is still that assumption.
    assumed: bool = False
    # It takes whole numbers only.
    whole: bool = False


def as_whole(number: Any) -> Any:
    """Many JSON writers spell 200 as 200.0."""
    return int(number) if isinstance(number, float) and number.is_integer() else number


def declare(default: Any, parameter: Parameter) -> Any:
    """A number field that carries its `Parameter`."""
    lowest, highest = parameter.limits
    field = Field(default, ge=lowest, le=highest, strict=True)
    field.metadata.append(parameter)
    if parameter.whole:
        field.metadata.append(BeforeValidator(as_whole))
    return field


def declared(section: type[BaseModel]) -> dict[str, Parameter]:
    """The section's own parameters by key, in order."""
    return {
        key: note
        for key, field in section.model_fields.items()
        for note in field.metadata
        if isinstance(note, Parameter)
    }


def flattened(data: Any, prefix: str = "") -> dict[str, Any]:
    """The leaves of a section's dict by dotted path. A list that is edited whole, such as a profile, is one leaf."""
    if not isinstance(data, dict | list) or prefix.endswith(("profile.", "notes.", "maintenance.", "forward_curve.")):
        return {prefix[:-1]: data}
    items = data.items() if isinstance(data, dict) else enumerate(data)
    return {path: leaf for key, item in items for path, leaf in flattened(item, f"{prefix}{key}.").items()}
