"""The scenario: one object that drives the page, the link, the command line, the API and the cache key."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from solver.arrays import Floats
from solver.errors import InputError
from solver.json_text import MAX_JSON_BYTES, read_json
from solver.model.paper_values import complete_regime
from solver.model.plant import TEMPERATURE_LIMITS, Plant
from solver.model.presets import PRESETS, preset_path
from solver.model.prices import MAX_HORIZON, PRICE_LIMITS, Regime
from solver.parameter import Parameter, Section, declare
from solver.problems import Conflict, FieldErrors, nearest

FORMAT = 1
MAX_REGIMES = 3
HOURS_PER_YEAR = 8760


def _whole(number: Any) -> Any:
    """Many JSON writers spell 200 as 200.0."""
    return int(number) if isinstance(number, float) and number.is_integer() else number


class State(Section):
    """Where the market and the boiler stand."""

    regime: Annotated[int, Field(ge=0, strict=True)] = 0
    power_price: float = declare(27.0, Parameter(
        "Power price", "Se", "{currency}/MWh", PRICE_LIMITS, (-1, 6),
        "The power price now.", scales_with="power",
    ))  # fmt: skip
    gas_price: float = declare(3.5, Parameter(
        "Gas price", "Sg", "{currency}/MMBtu", PRICE_LIMITS, (0, 8), "The gas price now.", scales_with="gas",
    ))  # fmt: skip
    temperature: float = declare(420.0, Parameter(
        "Boiler temperature", "L", "°C", TEMPERATURE_LIMITS, (20, 600), "The boiler's temperature now.",
    ))  # fmt: skip

    _whole_regime = field_validator("regime", mode="before")(_whole)


class Scenario(Section):
    format: Literal[1] = 1
    name: Annotated[str, Field(max_length=200)] = "Untitled scenario"
    currency: Annotated[str, Field(max_length=12)] = "USD"
    horizon: int = declare(200, Parameter(
        "Horizon", "T", "hours", (1, MAX_HORIZON), (1, MAX_HORIZON),
        "Cash is counted up to this hour, and nothing after it.",
    ))  # fmt: skip
    interest_rate: float = declare(0.05, Parameter(
        "Interest rate", "r", "per year", (-10, 1000), (0, 0.5),
        "Continuous. The paper gives no unit; a year of 8,760 hours is assumed.", assumed=True,
    ))  # fmt: skip
    start: State = State()
    plant: Plant = Plant()
    regimes: tuple[Regime, ...] = Field(default=({},), validate_default=True)

    _whole_horizon = field_validator("horizon", mode="before")(_whole)

    @model_validator(mode="before")
    @classmethod
    def _check_format(cls, given: Any) -> Any:
        version = given.get("format") if isinstance(given, dict) else None
        if isinstance(version, int | float) and version > FORMAT:
            raise Conflict("format", f"is later than {FORMAT}, the one this Stoker reads: upgrade Stoker")
        return given

    @field_validator("regimes", mode="before")
    @classmethod
    def _complete_regimes(cls, given: Any) -> Any:
        if not isinstance(given, list | tuple):
            return given
        if not 1 <= len(given) <= MAX_REGIMES:
            raise ValueError(f"must hold 1 to {MAX_REGIMES} regimes, not {len(given)}")
        return [complete_regime(regime, index, len(given)) for index, regime in enumerate(given)]

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        count, plant = len(self.regimes), self.plant
        for index, regime in enumerate(self.regimes):
            rates = f"regimes.{index}.switch_rates"
            if len(regime.switch_rates) != count:
                raise Conflict(rates, f"must hold one rate for each regime: {count} in all")
            if regime.switch_rates[index] != 0:
                raise Conflict(f"{rates}.{index}", "is the rate from a regime to itself, and must be 0")
        if self.start.regime >= count:
            raise Conflict("start.regime", f"must be at most {count - 1}: regimes are counted from 0")
        if not plant.min_temperature <= self.start.temperature <= plant.max_temperature:
            raise Conflict(
                "start.temperature",
                f"must lie in the plant's range, {plant.min_temperature:g} to {plant.max_temperature:g} °C",
            )
        return self

    @classmethod
    def from_json(cls, content: bytes | str) -> Self:
        return cls.from_dict(read_json(content))

    @classmethod
    def load(cls, source: str | Path) -> Self:
        """Reads a scenario file, or a preset by its name."""
        path = preset_path(str(source)) if source in PRESETS else Path(source)
        try:
            with path.open("rb") as file:
                return cls.from_json(file.read(MAX_JSON_BYTES + 1))
        except FileNotFoundError:
            advice = nearest(str(source), PRESETS)
            raise InputError(f"There is no file or preset named {source}. For a preset, {advice}.") from None
        except OSError as error:
            raise InputError(f"{source} cannot be read: {error.strerror}.") from None

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def to_json(self) -> str:
        return self.model_dump_json(indent=2) + "\n"

    def get(self, path: str) -> Any:
        """The value at a dotted path, such as `regimes.0.power.level`."""
        section, key = _descend(self.to_dict(), path)
        return section[key]

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """A validated copy with new values at dotted paths."""
        data = self.to_dict()
        for path, value in changes.items():
            section, key = _descend(data, path)
            section[key] = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
        return self.from_dict(data)

    @property
    def hourly_rate(self) -> float:
        return self.interest_rate / HOURS_PER_YEAR

    @property
    def switching(self) -> Floats:
        """The generator of the regimes' Markov chain."""
        rates = np.array([regime.switch_rates for regime in self.regimes])
        return rates - np.diag(rates.sum(axis=1))


def _descend(data: Any, path: str) -> tuple[Any, Any]:
    """The dict or list that holds the value at `path`, and its key there."""
    for part in path.split("."):
        section = data
        known = [*map(str, range(len(data)))] if isinstance(data, list) else data
        if not isinstance(known, list | dict) or not known:
            raise FieldErrors({path: "is not in this scenario"})
        if part not in known:
            raise FieldErrors({path: f"is not in this scenario: for {part}, {nearest(part, known)}"})
        key = int(part) if isinstance(section, list) else part
        data = section[key]
    return section, key


def flattened(data: Any, prefix: str = "") -> dict[str, Any]:
    """The leaves of a scenario's dict by dotted path. A profile counts as one leaf."""
    if not isinstance(data, dict | list) or prefix.endswith("profile."):
        return {prefix[:-1]: data}
    items = data.items() if isinstance(data, dict) else enumerate(data)
    return {path: leaf for key, item in items for path, leaf in flattened(item, f"{prefix}{key}.").items()}
