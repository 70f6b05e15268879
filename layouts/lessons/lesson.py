"""What a lesson's file holds. `docs/lessons.md` describes it for teachers."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from layouts.lessons.numbers import check_names
from layouts.shell import HOME, PAGES
from solver.errors import InputError
from solver.model.presets import DEFAULT_PRESET, PRESETS
from solver.model.scenario import Scenario
from solver.parameter import Section
from solver.problems import Conflict, nearest

Title = Annotated[str, Field(min_length=1, max_length=80)]
Text = Annotated[str, Field(min_length=1, max_length=600)]


class Change(Section):
    """The one change that a step invites."""

    invitation: Text
    button: Title
    set: Annotated[dict[str, Any], Field(min_length=1)]
    outcome: Text
    # Pin the step's scenario as the baseline, and show the difference from it.
    compare: bool = False


class Step(Section):
    title: Title
    text: Text
    # TeX, without dollar signs.
    equation: Annotated[str, Field(max_length=300, pattern=r"^[^$]*$")] = ""
    preset: str = DEFAULT_PRESET
    set: dict[str, Any] = Field(default_factory=dict)
    page: str = HOME
    view: dict[str, bool | int | float | str] = Field(default_factory=dict)
    change: Change

    @cached_property
    def before(self) -> Scenario:
        return Scenario.load(self.preset).replace(self.set)

    @cached_property
    def after(self) -> Scenario:
        return self.before.replace(self.change.set)

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        for key, name, known in (("preset", self.preset, PRESETS), ("page", self.page, PAGES)):
            if name not in known:
                raise Conflict(key, f"cannot be {name}: {nearest(name, known)}")
        with _blaming("set"):
            before = self.before
        with _blaming("change.set"):
            after = self.after
        if before == after:
            raise Conflict("change.set", "changes nothing: give a field a value that it does not have yet")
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
