"""Runs a panel or a download to its end, with its jobs done in this process."""

from contextlib import suppress

from callbacks.jobs.cache import ResultCache
from callbacks.jobs.config import Config
from callbacks.jobs.job import Work
from callbacks.panels import PANELS, Ask, NotReady


def answer(name, study, ran=None, **view):
    """The kinds of the jobs that had to run are added to `ran`."""
    cache, panel = ResultCache(Config.from_environment()), PANELS[name]
    while True:
        ask = Ask(study, cache)
        with suppress(NotReady):
            return panel.show(ask, panel.view.model_validate(view))
        for job in ask.missing.values():
            Work(cache).result(job)
            if ran is not None:
                ran.append(type(job).__name__)
