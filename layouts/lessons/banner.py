"""The banner above the page: the list of lessons or one step, and the offer to a first-time visitor."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.wording import money, number, percent, whole
from teaching.lessons.lesson import Lesson
from teaching.lessons.library import MENU
from teaching.lessons.numbers import Quoted, Style

# The view keys of a step, cleared.
_NO_STEP = {"lesson_step": None, "whole_page": None}
_CLOSED = {"lesson": None, "present": None, **_NO_STEP}
_WRITERS: dict[Style, Callable[[float], str]] = {
    "value": money,
    "sum": partial(money, digits=3),
    "whole": whole,
    "share": percent,
    "2 figures": partial(number, digits=2),
    "3 figures": partial(number, digits=3),
    "4 figures": partial(number, digits=4),
}


def banner(first_link: str) -> Component:
    """The links are part of the layout, so that the keyboard's focus stays on them from step to step."""
    moves = [
        ui.link("Back", id="lesson-back", className="button"),
        ui.link("Next", id="lesson-next", className="button"),
        ui.button("All lessons", "quiet", data_view={"lesson": MENU, **_NO_STEP}),
        ui.button("", "quiet", id="lesson-whole"),
        ui.link("Back to its picture", id="lesson-return", className="button quiet"),
    ]
    tools = [
        html.Div(moves, id="lesson-moves", className="button-row"),
        ui.button("", "quiet", id="lesson-present", title="No sidebar, larger type, and arrow keys to move"),
        ui.icon_button("close", "Close the lessons", id="lesson-close", data_view=_CLOSED),
    ]
    heading = html.Div([html.H2(id="lesson-title"), html.Span(id="lesson-place", className="hint")])
    parts = [
        html.Div([heading, html.Div(tools, className="tools")], className="card-head"),
        html.Div(id="lesson-menu"),
        _step(),
    ]
    card = html.Section(
        parts, id="lesson", className="card", hidden=True, tabIndex=-1, **ui.attributes(aria_label="Lessons")
    )
    return ui.panel("lesson", [card, _offer(first_link)], "banner")


def _step() -> Component:
    task = [
        html.P(id="lesson-task", **ui.attributes(aria_live="polite")),
        ui.button("Show the slider", "quiet", id="lesson-reveal"),
        ui.link("", id="lesson-do", className="button"),
    ]
    parts = [
        html.P(id="lesson-text"),
        html.Div(id="lesson-equation"),
        html.Div(task, className="lesson-task"),
        html.Div(
            [html.P(id="lesson-sliders-hint", className="hint"), html.Div(id="lesson-fields")], id="lesson-sliders"
        ),
        html.P("← → steps · ↓ ↑ the change · Esc ends", id="lesson-keys", className="hint"),
    ]
    return html.Div(parts, id="lesson-step")


def _offer(first_link: str) -> Component:
    parts: list[Any] = [
        "New here?",
        ui.link("Take the first lesson", href=first_link),
        ui.icon_button("close", "Dismiss the offer of a lesson", data_decline="lesson"),
    ]
    return html.Div(parts, id="lesson-offer")


def menu(lessons: Mapping[str, Lesson], problems: Sequence[str]) -> list[Component]:
    """`lessons` is keyed by the link to each one's first step."""
    items = [
        html.Li(
            ui.link([html.Strong(f"{index}. {lesson.title}"), html.Span(lesson.summary, className="hint")], href=href)
        )
        for index, (href, lesson) in enumerate(lessons.items(), 1)
    ]
    return [html.Ol(items), *(html.P(problem, className="warning") for problem in problems)]


def sentence(pieces: Sequence[str | Quoted]) -> list[Any]:
    """Words, with their numbers in bold."""
    return [html.B(written(piece)) if isinstance(piece, Quoted) else piece for piece in pieces]


def written(quoted: Quoted) -> str:
    if isinstance(quoted.value, str):
        return quoted.value
    return _WRITERS[quoted.style](quoted.value) if math.isfinite(quoted.value) else "–"


def switch(key: str, on: bool, labels: tuple[str, str]) -> dict[str, Any]:
    """The props of a button that turns a view key on or off. `labels` are for turning it on, and off."""
    return {"children": labels[on], **ui.attributes(data_view={key: None if on else True})}
