"""Lessons, in a banner above every page."""

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any

from pydantic import Field

from callbacks.link import link_to
from callbacks.panels import BANNERS, EVERY_PAGE, PanelContext, View, panel
from jobs.kinds.solving import SolveJob
from layouts.formula import formula
from layouts.lessons.banner import banner, menu, sentence, switch
from layouts.lessons.beside import two_plants, two_plants_updates
from layouts.lessons.pictures import PICTURES
from layouts.state import Study, Updates
from solver.analysis.triggers import trigger_prices
from solver.model.catalogue import catalogue
from solver.plants.library import PLANTS
from solver.schemes.settings import Settings
from teaching.lessons.lesson import Lesson, Step
from teaching.lessons.library import MENU, LessonLibrary, find_lessons
from teaching.lessons.numbers import Results, filled

_STRAYED = "The scenario or method on show is no longer this step's. The text still describes the step as it was set."
_EXPLORING = "The numbers now follow your slider. The plant is worth {value}, where the step began with {before.value}."


class LessonView(View):
    lesson: Annotated[str, Field(max_length=255)] = ""
    lesson_step: Annotated[int, Field(ge=1)] = 1
    present: bool = False
    # Show all of the page, and not only the step's pictures.
    whole_page: bool = False


@dataclass(frozen=True)
class Place:
    """One step of one lesson."""

    name: str
    lesson: Lesson
    # Counted from 1.
    number: int

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.number - 1]

    def link(self, present: bool = False, changed: bool = False) -> str:
        step = self.step
        compared = changed and step.change.compare
        scenario = step.after if changed else step.before
        study = Study(scenario=scenario, baseline=step.before if compared else None, preset=step.preset)
        switches = {key: True for key, on in (("change", compared), ("present", present)) if on}
        return link_to(study, step.page, step.view | {"lesson": self.name, "lesson_step": self.number} | switches)


def course(library: LessonLibrary) -> list[Place]:
    """Every step of every lesson, in the order in which Next runs through them."""
    return [
        Place(name, lesson, number)
        for name, lesson in library.lessons.items()
        for number in range(1, len(lesson.steps) + 1)
    ]


BANNERS.append(lambda: banner(course(find_lessons(PICTURES))[0].link()))
BANNERS.append(two_plants)


@panel("lesson", page=EVERY_PAGE, view=LessonView, only_with="lesson")
def lesson(context: PanelContext, view: LessonView) -> Updates:
    if not view.lesson:
        return {
            "lesson": {"hidden": True, "data-pictures": "", "data-presenting": ""},
            "lesson-plants": {"hidden": True},
        }
    library = find_lessons(PICTURES)
    chosen = library.lessons.get(view.lesson)
    place = chosen and Place(view.lesson, chosen, min(view.lesson_step, len(chosen.steps)))
    pictures = [PICTURES[place.step.page][name] for name in place.step.show] if place and not view.whole_page else []
    return {
        "lesson-plants": {"hidden": True},
        **(_step(context, course(library), place, view) if place else _menu(library, view)),
        "lesson": {"hidden": False, "data-pictures": ",".join(pictures), "data-presenting": "on" * view.present},
        "lesson-present": switch("present", view.present, ("Present", "Exit")),
        "lesson-step": {"hidden": not place},
        "lesson-moves": {"hidden": not place},
    }


def _menu(library: LessonLibrary, view: LessonView) -> Updates:
    unknown = f"This server has no lesson named {view.lesson}. Choose one of those above."
    problems = library.problems if view.lesson == MENU else [unknown, *library.problems]
    lessons = {place.link(view.present): place.lesson for place in course(library) if place.number == 1}
    return {
        "lesson-title": {"children": "Lessons"},
        "lesson-place": {"children": "Each step opens its own scenario. Your browser's Back returns to yours."},
        "lesson-menu": {"children": menu(lessons, problems), "hidden": False},
    }


def _step(context: PanelContext, places: list[Place], place: Place, view: LessonView) -> Updates:
    step = place.step
    # The words are written for the step's scenarios and a sound valuation, so they take numbers from nothing else.
    strayed = context.study.settings.method != "fast" or not step.covers(context.scenario)
    scenario = step.before if strayed else context.scenario
    settings = Settings() if strayed else context.study.settings
    solved = cache(lambda one: context.need(SolveJob(scenario=one, settings=settings)))
    results = Results(scenario, step.before, step.after, solved)
    inviting = not strayed and scenario == step.before
    changed = scenario == step.after
    if inviting:
        task, label = step.change.invitation, step.change.button
    elif changed:
        task, label = step.change.outcome, "Undo"
    else:
        task, label = _STRAYED if strayed else _EXPLORING, "Restore the step"
    sliders = " ".join(step.sliders)
    return {
        "lesson-menu": {"hidden": True},
        "lesson-title": {"children": step.title},
        "lesson-place": {"children": f"Step {place.number} of {len(place.lesson.steps)}: {place.lesson.title}"},
        "lesson-text": {"children": sentence(filled(step.text, results))},
        "lesson-equation": {"children": formula(step.equation) if step.equation.strip() else None},
        "lesson-task": {"children": sentence(filled(task, results))},
        "lesson-do": _button(label, place.link(view.present, changed=inviting), primary=not changed)
        | {"data-inviting": "on" * inviting},
        "lesson-fields": {"data-fields": sliders if view.present else ""},
        "lesson-sliders-hint": {"children": catalogue(step.before)[step.sliders[0]].context if sliders else ""},
        "lesson-reveal": {"data-reveal": sliders, "hidden": not sliders},
        "lesson-whole": switch("whole_page", view.whole_page, ("Whole page", "Step's pictures"))
        | {"hidden": not (step.show or step.beside)},
        "lesson-return": {"href": place.link(view.present, changed=changed), "data-step-page": step.page},
        **(_beside(results, step.beside) if step.beside and not view.whole_page else {}),
        **_moves(places, place, view.present, primary=changed),
    }


def _beside(results: Results, name: str) -> Updates:
    scenario = results.scenario
    other = PLANTS[name]
    plants = {f"This {scenario.plant.kind}": scenario, other.title: scenario.with_plant(other.plant)}
    return two_plants_updates({title: (trigger_prices(results.solved(one)), one) for title, one in plants.items()})


def _moves(places: list[Place], place: Place, present: bool, primary: bool) -> Updates:
    here = places.index(place)
    updates: Updates = {"lesson-back": {"hidden": True}, "lesson-next": {"hidden": True}}
    if here > 0:
        updates["lesson-back"] = _button("Back", places[here - 1].link(present), primary=False)
    if here + 1 < len(places):
        following = places[here + 1]
        label = "Next" if following.name == place.name else "Next lesson"
        updates["lesson-next"] = _button(label, following.link(present), primary)
    return updates


def _button(label: str, href: str, primary: bool) -> dict[str, Any]:
    return {"children": label, "href": href, "hidden": False, "className": "button primary" if primary else "button"}
