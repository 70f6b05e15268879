"""What a lesson's file holds. `docs/lessons.md` describes it for teachers."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from solver.errors import InputError
from solver.model.catalogue import catalogue
from solver.model.presets import DEFAULT_PRESET, PRESETS
from solver.model.scenario import Scenario
from solver.parameter import Section, flattened
from solver.plants.library import PLANTS
from solver.problems import Conflict, nearest
from teaching.lessons.numbers import check_names

Title = Annotated[str, Field(min_length=1, max_length=80)]
Text = Annotated[str, Field(min_length=1, max_length=600)]
# What fits on a projector.
_MOST_SLIDERS = 2
_MOST_PICTURES = 3


class Change(Section):
    """The one change that a step invites."""

    invitation: Text
    button: Title
    set: Annotated[dict[str, Any], Field(min_length=1)]
    outcome: Text
    # Pin the step's scenario as the baseline, and show the difference from it.
    compare: bool = False
    # Dotted paths. By default, the numbers that the change sets.
    sliders: Annotated[tuple[str, ...], Field(max_length=_MOST_SLIDERS)] = ()


class Step(Section):
    title: Title
    text: Text
    # TeX, without dollar signs.
    equation: Annotated[str, Field(max_length=300, pattern=r"^[^$]*$")] = ""
    preset: str = DEFAULT_PRESET
    # A library plant, in place of the preset's.
    plant: str | None = None
    set: dict[str, Any] = Field(default_factory=dict)
    page: str = "surfaces"
    # The pictures of that page that make the step's point. With none, the whole page shows.
    show: Annotated[tuple[str, ...], Field(max_length=_MOST_PICTURES)] = ()
    # A library plant. In place of any page, its trigger prices show beside those of the step's plant.
    beside: str | None = None
    view: dict[str, bool | int | float | str] = Field(default_factory=dict)
    change: Change

    @cached_property
    def before(self) -> Scenario:
        scenario = Scenario.load(self.preset)
        if self.plant:
            scenario = scenario.with_plant(PLANTS[self.plant].plant)
        return scenario.replace(self.set)

    @cached_property
    def after(self) -> Scenario:
        return self.before.replace(self.change.set)

    @cached_property
    def sliders(self) -> tuple[str, ...]:
        """The dotted paths of the numbers that the reader may move without leaving the step."""
        numbers = self._numbers()
        return self.change.sliders or tuple(path for path in self.change.set if path in numbers)[:_MOST_SLIDERS]

    def covers(self, scenario: Scenario) -> bool:
        """Whether a scenario is this step's, before or after its change, but for the step's own sliders."""

        def fixed(one: Scenario) -> dict[str, Any]:
            return flattened(one.to_dict()) | dict.fromkeys(self.sliders)

        return fixed(scenario) in (fixed(self.before), fixed(self.after))

    def _numbers(self) -> list[str]:
        after = catalogue(self.after)
        return [path for path in catalogue(self.before) if path in after]

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        for key, known in (("preset", PRESETS), ("plant", PLANTS), ("beside", PLANTS)):
            name = getattr(self, key)
            if name is not None and name not in known:
                raise Conflict(key, f"cannot be {name}: {nearest(name, known)}")
        if self.beside and self.show:
            raise Conflict("show", "cannot go with beside, which is a picture of its own: remove one")
        with _blaming("set"):
            before = self.before
        with _blaming("change.set"):
            after = self.after
        if before == after:
            raise Conflict("change.set", "changes nothing: give a field a value that it does not have yet")
        for path in self.change.sliders:
            if path not in self._numbers():
                raise Conflict("change.sliders", f"cannot hold {path}: {nearest(path, self._numbers())}")
        texts = {"text": self.text, "change.invitation": self.change.invitation, "change.outcome": self.change.outcome}
        for key, text in texts.items():
            with _blaming(key):
                check_names(text, before, after)
        return self


class Lesson(Section):
    title: Title
    summary: Annotated[str, Field(min_length=1, max_length=200)]
    steps: Annotated[tuple[Step, ...], Field(min_length=1, max_length=12)]


@contextmanager
def _blaming(key: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise Conflict(key, f"is not valid. {str(error).removesuffix('.')}") from None
