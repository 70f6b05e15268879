"""Lessons, in a banner above every page."""

from functools import cache
from typing import Annotated, Any

from pydantic import Field

from callbacks.link import link_to
from callbacks.panels import BANNERS, EVERY_PAGE, PanelContext, View, panel
from jobs.kinds.solving import SolveJob
from layouts.lessons.banner import banner, equation, menu, sentence
from layouts.lessons.lesson import Step
from layouts.lessons.numbers import Facts, filled
from layouts.lessons.shelf import MENU, Shelf, shelf
from layouts.state import Study, Updates
from solver.schemes.settings import Settings

_STRAYED = "The scenario or method on show is no longer this step's. The text still describes the step as it was set."


class LessonView(View):
    lesson: Annotated[str, Field(max_length=255)] = ""
    lesson_step: Annotated[int, Field(ge=1)] = 1


def step_link(name: str, place: int, step: Step, changed: bool = False) -> str:
    compared = changed and step.change.compare
    study = Study(
        scenario=step.after if changed else step.before, baseline=step.before if compared else None, preset=step.preset
    )
    view = step.view | {"lesson": name, "lesson_step": place}
    return link_to(study, step.page, view | {"change": True} if compared else view)


def _first_links(found: Shelf) -> list[str]:
    return [step_link(name, 1, lesson.steps[0]) for name, lesson in found.lessons.items()]


BANNERS.append(lambda: banner(_first_links(shelf())[0]))


@panel("lesson", page=EVERY_PAGE, view=LessonView)
def lesson(context: PanelContext, view: LessonView) -> Updates:
    if not view.lesson:
        return {"lesson": {"hidden": True}}
    found = shelf()
    chosen = view.lesson in found.lessons
    return {
        **(_step(context, found, view) if chosen else _menu(found, view.lesson)),
        "lesson": {"hidden": False},
        "lesson-step": {"hidden": not chosen},
        "lesson-moves": {"hidden": not chosen},
    }


def _menu(found: Shelf, asked: str) -> Updates:
    unknown = [] if asked == MENU else [f"This server has no lesson named {asked}. Choose one of those above."]
    lessons = dict(zip(_first_links(found), found.lessons.values(), strict=True))
    return {
        "lesson-title": {"children": "Lessons"},
        "lesson-place": {"children": "Each step opens its own scenario. Your browser's Back returns to yours."},
        "lesson-menu": {"children": menu(lessons, unknown + found.problems), "hidden": False},
    }


def _step(context: PanelContext, found: Shelf, view: LessonView) -> Updates:
    name, chosen = view.lesson, found.lessons[view.lesson]
    place = min(view.lesson_step, len(chosen.steps))
    step, settings = chosen.steps[place - 1], context.study.settings
    # The words are written for two scenarios and a sound valuation, so they never take numbers from anything else.
    strayed = settings.method != "fast" or context.scenario not in (step.before, step.after)
    changed = not strayed and context.scenario == step.after
    solved = cache(
        lambda scenario: context.need(SolveJob(scenario=scenario, settings=Settings() if strayed else settings))
    )
    facts = Facts(step.after if changed else step.before, step.before, step.after, solved)
    if strayed:
        task, label = _STRAYED, "Restore the step"
    elif changed:
        task, label = step.change.outcome, "Undo"
    else:
        task, label = step.change.invitation, step.change.button
    inviting = not (strayed or changed)
    return {
        "lesson-menu": {"hidden": True},
        "lesson-title": {"children": step.title},
        "lesson-place": {"children": f"{chosen.title}: step {place} of {len(chosen.steps)}"},
        "lesson-text": {"children": sentence(filled(step.text, facts))},
        "lesson-equation": {"children": equation(step.equation)},
        "lesson-task": {"children": sentence(filled(task, facts))},
        "lesson-do": _button(label, step_link(name, place, step, changed=inviting), primary=not changed),
        **_moves(found, name, place, primary=changed),
    }


def _moves(found: Shelf, name: str, place: int, primary: bool) -> Updates:
    """Back and Next run on through all the lessons."""
    route = [(key, index) for key, one in found.lessons.items() for index in range(1, len(one.steps) + 1)]
    here, updates = route.index((name, place)), {}
    for target, label, to in (("lesson-back", "Back", here - 1), ("lesson-next", "Next", here + 1)):
        updates[target] = {"hidden": True}
        if 0 <= to < len(route):
            key, index = route[to]
            href = step_link(key, index, found.lessons[key].steps[index - 1])
            onward = to > here
            updates[target] = _button(label + " lesson" * (onward and key != name), href, primary and onward)
    return updates


def _button(label: str, href: str, primary: bool) -> dict[str, Any]:
    return {"children": label, "href": href, "hidden": False, "className": "button" + " primary" * primary}
