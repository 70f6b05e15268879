"""Panels: the parts of a page that one function fills in, from the study, the view and the results of jobs.

    @panel("headline", page="surfaces", view=SurfacesView)
    def headline(context: PanelContext, view: SurfacesView) -> Updates:
        solution = context.need(context.solve())
        return {"headline": {"children": ...}}

The function is simply called again when a job that it needs has finished.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from dash.development.base_component import Component
from flask import Response
from pydantic import BaseModel, ConfigDict

from callbacks.downloads import File
from jobs.cache import ResultCache
from jobs.codec import Result
from jobs.job import Job, Work
from jobs.kinds.solving import SolveJob
from layouts.state import Study, Updates
from solver.model.scenario import Scenario
from solver.schemes.settings import Settings


class View(BaseModel):
    """The keys of the view that a panel depends on. All are kept in the link, except those that start with `my_`."""

    model_config = ConfigDict(frozen=True, extra="ignore", allow_inf_nan=False, coerce_numbers_to_str=True)


class NotReady(Exception):
    """A job that the panel cannot do without has not finished."""


@dataclass
class PanelContext:
    """One request from a browser, and the jobs that it turns out to want."""

    study: Study
    cache: ResultCache
    # A secret of the browser session, for results that only it may see.
    session: str = ""
    webgl: bool = True
    missing: dict[str, Job[Any]] = field(default_factory=dict)
    found: set[str] = field(default_factory=set)
    # Given while a slider is held: the study's solve is then drafted here, unless it is in the cache.
    drafting: Work | None = None
    # Whether a result that the panel was given is a draft.
    drafted: bool = False

    @property
    def scenario(self) -> Scenario:
        return self.study.scenario

    @property
    def draft(self) -> bool:
        """Whether a slider is held, so that this picture will be replaced in a moment."""
        return self.drafting is not None

    def solve(self, scenario: Scenario | None = None) -> SolveJob:
        """The job that solves a scenario, by default the study's, with the study's settings."""
        return SolveJob(scenario=scenario or self.scenario, settings=self.study.settings)

    def have(self, job: Job[Result]) -> Result | None:
        """The result if it is ready. If not, the job is started and the panel may show what it has so far."""
        result = job.cached(self.cache)
        if result is None and self.drafting and isinstance(job, SolveJob) and job.scenario == self.scenario:
            result = self._draft(self.drafting)
        if result is None:
            self.missing[job.key] = job
        else:
            self.found.add(job.key)
        return result

    def need(self, job: Job[Result]) -> Result:
        return self.need_all([job])[0]

    def need_all(self, jobs: Iterable[Job[Result]]) -> list[Result]:
        results = [self.have(job) for job in jobs]
        ready = [result for result in results if result is not None]
        if len(ready) < len(results):
            raise NotReady
        return ready

    def _draft(self, work: Work) -> Any:
        self.drafted = True
        settings = Settings(accuracy="draft", method=self.study.settings.method)
        return work.result(SolveJob(scenario=self.scenario, settings=settings))


@dataclass(frozen=True)
class Panel:
    name: str
    # None for a download, which runs only when its button is pressed.
    page: str | None
    view: type[View]
    show: Callable[[PanelContext, Any], Updates | File]
    live: bool = False
    only_with: str | None = None


EVERY_PAGE = "*"
PANELS: dict[str, Panel] = {}
# The layout of each page; and those of banners, which stand above every page.
LAYOUTS: dict[str, Callable[[], Component]] = {}
BANNERS: list[Callable[[], Component]] = []
# POST routes for what is not JSON, such as an upload. Each reads Flask's request.
ROUTES: dict[str, Callable[[ResultCache], Response]] = {}

Show = TypeVar("Show", bound=Callable[[PanelContext, Any], Updates | File])


def panel(
    name: str, page: str | None, view: type[View] = View, *, live: bool = False, only_with: str | None = None
) -> Callable[[Show], Show]:
    """Registers the function that fills in `components.panel(name, ...)`.

    Args:
        name: The panel's name, unique in the app.
        page: The page on which it stands, or `EVERY_PAGE`.
        view: The keys of the view that it reads.
        live: Whether it follows a held slider. It may then need no job but `context.solve()`, or ones already done.
        only_with: A view key without which it is empty, and need not be asked.
    """

    def register(show: Show) -> Show:
        PANELS[name] = Panel(name, page, view, show, live, only_with)
        return show

    return register


def download(name: str, view: type[View] = View) -> Callable[[Show], Show]:
    """Registers a function that returns a `File`, for buttons with `data_download=name`."""
    return panel(name, None, view)
