"""The scenario: one object that drives the page, the link, the command line, the API and the cache key."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from zoneinfo import available_timezones

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, ValidationInfo, field_validator, model_validator

from solver.arrays import Floats
from solver.errors import InputError
from solver.json_text import MAX_JSON_BYTES, read_json
from solver.model.forward_curve import ForwardCurve
from solver.model.paper_values import complete_regime
from solver.model.presets import PRESETS, preset_path
from solver.model.prices import MAX_HORIZON, MAX_PROFILE, Regime, repeated
from solver.model.start import PLANT_STATES, State
from solver.parameter import Parameter, Section, declare
from solver.plants.kinds import DEFAULT_KIND, KINDS, AnyPlant
from solver.plants.plant import Plant
from solver.problems import Conflict, FieldErrors, nearest

FORMAT = 1
MAX_REGIMES = 3
HOURS_PER_YEAR = 8760
# Plants in these currencies' markets pay for carbon.
CARBON_CURRENCIES = ("EUR", "GBP")
NO_CARBON_PRICE = (
    "The carbon price is 0, but a European plant pays for carbon, and it is a large part of its cost. "
    "The value is too high until you set one."
)

# A string cannot match, because JSON escapes its line breaks.
_LIST_OF_NUMBERS = re.compile(r"\[\n([-+.,\de\s]+)\]")
_Multiplier = Annotated[float, Field(ge=1e-3, le=1e3, strict=True)]
_Note = Annotated[str, Field(max_length=2000)]


class Scenario(Section):
    """A plant, its market, where both stand at hour 0, and a horizon. It is immutable: `replace` gives a copy."""

    format: Literal[1] = 1
    name: Annotated[str, Field(max_length=200)] = "Untitled scenario"
    currency: Annotated[str, Field(max_length=12)] = "USD"
    horizon: int = declare(200, Parameter(
        "Horizon", "T", "hours", (1, MAX_HORIZON), (1, 744),
        "Cash is counted up to this hour, and nothing after it. A week is 168 and a year 8,760.", whole=True,
    ))  # fmt: skip
    interest_rate: float = declare(0.05, Parameter(
        "Interest rate", "r", "per year", (-10, 1000), (0, 0.5),
        "Continuous. The paper gives no unit; a year of 8,760 hours is assumed.", assumed=True,
    ))  # fmt: skip
    pass_through: float = declare(0.0, Parameter(
        "Pass-through", "h", "MMBtu/MWh", (0, 100), (0, 12),
        "How far power follows a move in gas: the market's heat rate. The paper has 0.",
    ))  # fmt: skip
    # Hourly multipliers of power's own noise and spikes, repeated like a price's profile.
    risk_profile: Annotated[tuple[_Multiplier, ...], Field(max_length=MAX_PROFILE)] = (1.0,)
    timezone: str | None = None
    # Sentences on where the numbers came from. Like the name, they change no result.
    notes: Annotated[tuple[_Note, ...], Field(max_length=50)] = ()
    # The plant comes first, because it says which state the start must have.
    plant: AnyPlant = KINDS[DEFAULT_KIND].from_dict({})
    start: State = Field(default=State(), validate_default=True)
    regimes: tuple[Regime, ...] = Field(default=({},), validate_default=True)
    # The quotes that the regimes' profiles were put on, kept so that an edit can be put on them again.
    forward_curve: ForwardCurve | None = None

    @model_validator(mode="before")
    @classmethod
    def _check_format(cls, given: Any) -> Any:
        version = given.get("format") if isinstance(given, dict) else None
        if isinstance(version, int | float) and version > FORMAT:
            raise Conflict("format", f"is later than {FORMAT}, the one this Stoker reads: upgrade Stoker")
        return given

    @model_validator(mode="before")
    @classmethod
    def _complete_plant(cls, given: Any) -> Any:
        """Without a `kind`, a plant is the paper's."""
        plant = given.get("plant", {}) if isinstance(given, dict) else None
        if not isinstance(plant, dict) or "kind" in plant:
            return given
        for kind, other in KINDS.items():
            if keys := sorted(plant.keys() & other.model_fields.keys() - KINDS[DEFAULT_KIND].model_fields.keys()):
                raise Conflict(f"plant.{keys[0]}", f'belongs to a {kind}: add "kind": "{kind}" to the plant')
        return given | {"plant": {"kind": DEFAULT_KIND} | plant}

    @field_validator("start")
    @classmethod
    def _complete_start(cls, start: State, known: ValidationInfo) -> State:
        """Keeps the state that the plant takes, or gives it the plant's default."""
        if (plant := known.data.get("plant")) is None:
            return start
        axis = plant.state_axis
        state = getattr(start, axis.key)
        if state is None:
            if others := [key for key in PLANT_STATES if getattr(start, key) is not None]:
                raise Conflict(others[0], f"is not a state of a {plant.kind}: give start.{axis.key} in its place")
            state = axis.default
        if problem := axis.problem(state):
            raise Conflict(axis.key, problem)
        return start.model_copy(update=dict.fromkeys(PLANT_STATES) | {axis.key: state})

    @field_validator("risk_profile")
    @classmethod
    def _flat_if_empty(cls, profile: tuple[float, ...]) -> tuple[float, ...]:
        return profile or (1.0,)

    @field_validator("notes", mode="before")
    @classmethod
    def _one_note_as_list(cls, given: Any) -> Any:
        return [given] * bool(given) if isinstance(given, str) else given

    @field_validator("timezone")
    @classmethod
    def _check_zone(cls, name: str | None) -> str | None:
        if name is not None and name not in _zones():
            close = get_close_matches(name[:60], _zones(), n=1)
            advice = f"did you mean {close[0]}" if close else "use a name such as Europe/Berlin or UTC"
            raise ValueError(f"is not a known time zone: {advice}")
        return name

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
        count = len(self.regimes)
        for index, regime in enumerate(self.regimes):
            rates = f"regimes.{index}.switch_rates"
            if len(regime.switch_rates) != count:
                raise Conflict(rates, f"must hold one rate for each regime: {count} in all")
            if regime.switch_rates[index] != 0:
                raise Conflict(f"{rates}.{index}", "is the rate from a regime to itself, and must be 0")
        if self.start.regime >= count:
            raise Conflict("start.regime", f"must be at most {count - 1}: regimes are counted from 0")
        if self.forward_curve and not self.start.time:
            raise Conflict("start.time", "is needed with a forward curve: give one such as 2027-01-01T00:00")
        if self.start.time and not self.timezone:
            raise Conflict("timezone", "is needed with start.time: give a name such as Europe/Berlin or UTC")
        return self

    @classmethod
    def from_json(cls, content: bytes | str) -> Self:
        """Reads a scenario file's content. Raises `InputError`, naming the line or the field."""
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
        """Every key of the file format, as plain values."""
        return self.model_dump(mode="json")

    def to_json(self) -> str:
        """Indented, with each list of numbers on one line."""
        text = self.model_dump_json(indent=2)
        return _LIST_OF_NUMBERS.sub(lambda found: f"[{' '.join(found[1].split())}]", text) + "\n"

    def get(self, path: str) -> Any:
        """The value at a dotted path, such as `regimes.0.power.level`."""
        section, key = _descend(self.to_dict(), path)
        return section[key]

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """A validated copy with new values at dotted paths."""
        data = self.to_dict()
        if _kind(changes.get("plant", self.plant)) != self.plant.kind:
            # Another kind of plant cannot take this one's state.
            data["start"] |= dict.fromkeys(PLANT_STATES)
        for path, value in changes.items():
            section, key = _descend(data, path)
            section[key] = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
        return self.from_dict(data)

    def with_plant(self, plant: Plant, state: float | None = None) -> Self:
        """The same market with another plant. Left out, the state is kept if it suits that plant, or is its default."""
        axis = plant.state_axis
        if state is None:
            state = axis.nearest(self.state if plant.kind == self.plant.kind else axis.default)
        start = self.start.model_dump() | dict.fromkeys(PLANT_STATES) | {axis.key: state}
        return self.replace({"plant": plant, "start": start})

    @property
    def state(self) -> float:
        """The plant's own state at hour 0: a boiler's temperature, or a unit's status."""
        return getattr(self.start, self.plant.state_axis.key)

    @property
    def warnings(self) -> dict[str, str]:
        """What is valid and yet probably a mistake: a sentence for each dotted path."""
        found = {f"plant.{path}": warning for path, warning in self.plant.warnings().items()}
        if self.currency.strip().upper() in CARBON_CURRENCIES and not self.plant.carbon_price:
            found["plant.carbon_price"] = NO_CARBON_PRICE
        return found

    def risk(self, time: ArrayLike) -> Floats:
        """m(t): the multiplier of power's own noise and spikes."""
        return repeated(self.risk_profile, time)

    def prices(
        self, regime: int, time: ArrayLike, power_deviation: ArrayLike, gas_deviation: ArrayLike
    ) -> tuple[Floats, Floats]:
        """Se = Λe(t) + m(t) Xe + h Xg and Sg = Λg(t) + Xg. The arguments broadcast, and time is in hours."""
        market = self.regimes[regime]
        own = self.risk(time) * np.asarray(power_deviation)
        from_gas = self.pass_through * np.asarray(gas_deviation)
        return market.power.seasonal(time) + own + from_gas, market.gas.seasonal(time) + np.asarray(gas_deviation)

    def deviations(self, regime: int, time: ArrayLike, power: ArrayLike, gas: ArrayLike) -> tuple[Floats, Floats]:
        """Xe and Xg at these prices: the inverse of `prices`."""
        market = self.regimes[regime]
        gas_deviation = np.asarray(gas) - market.gas.seasonal(time)
        own = np.asarray(power) - market.power.seasonal(time) - self.pass_through * gas_deviation
        return own / self.risk(time), gas_deviation

    @property
    def hourly_rate(self) -> float:
        return self.interest_rate / HOURS_PER_YEAR

    @property
    def switching(self) -> Floats:
        """The generator of the regimes' Markov chain."""
        rates = np.array([regime.switch_rates for regime in self.regimes])
        return rates - np.diag(rates.sum(axis=1))


@cache
def _zones() -> frozenset[str]:
    return frozenset(available_timezones())


def _kind(plant: Any) -> Any:
    return plant.get("kind", DEFAULT_KIND) if isinstance(plant, dict) else getattr(plant, "kind", None)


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
