"""The banner above the page: the list of lessons or one step, and the offer to a first-time visitor."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.lessons.lesson import Lesson
from layouts.lessons.shelf import MENU

_CLOSE = {"lesson": None, "lesson_step": None}


def banner(first_link: str) -> Component:
    """The links are part of the layout, so that the keyboard's focus stays on them from step to step."""
    moves = [
        ui.link("Back", id="lesson-back", className="button"),
        ui.link("Next", id="lesson-next", className="button"),
        ui.button("All lessons", "quiet", data_view={"lesson": MENU, "lesson_step": None}),
    ]
    tools = [
        html.Div(moves, id="lesson-moves", className="button-row"),
        ui.icon_button("close", "Close the lessons", data_view=_CLOSE),
    ]
    heading = html.Div([html.H2(id="lesson-title"), html.Span(id="lesson-place", className="hint")])
    task = [
        html.P(id="lesson-task", **ui.attributes(aria_live="polite")),
        ui.link("", id="lesson-do", className="button"),
    ]
    step = [html.P(id="lesson-text"), html.Div(id="lesson-equation"), html.Div(task, className="lesson-task")]
    parts = [
        html.Div([heading, html.Div(tools, className="tools")], className="card-head"),
        html.Div(id="lesson-menu"),
        html.Div(step, id="lesson-step"),
    ]
    card = html.Section(
        parts, id="lesson", className="card", hidden=True, tabIndex=-1, **ui.attributes(aria_label="Lessons")
    )
    return ui.panel("lesson", [card, _offer(first_link)], "lesson-panel")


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


def sentence(pieces: Sequence[str]) -> list[Any]:
    """Words and numbers in turn, as `filled` gives them."""
    return [html.B(piece) if index % 2 else piece for index, piece in enumerate(pieces)]


def equation(tex: str) -> Component | None:
    """MathJax ships with Dash, and is fetched from this server only when the first equation shows."""
    return dcc.Markdown(f"$$\n{' '.join(tex.split())}\n$$", mathjax=True) if tex.strip() else None
