"""Runs a panel or a download to its end, with its jobs done in this process."""

from contextlib import suppress

from callbacks.panels import PANELS, NotReady, PanelContext
from jobs.cache import ResultCache
from jobs.config import Config
from jobs.job import Work


def answer(name, study, ran=None, **view):
    """The kinds of the jobs that had to run are added to `ran`."""
    cache, panel = ResultCache(Config.from_environment()), PANELS[name]
    while True:
        context = PanelContext(study, cache)
        with suppress(NotReady):
            return panel.show(context, panel.view.model_validate(view))
        for job in context.missing.values():
            Work(cache).result(job)
            if ran is not None:
                ran.append(type(job).__name__)
