import time

import pytest
from flask import Flask

from callbacks import uploads
from callbacks.my_market import PowerFile, has_expired, read_job
from callbacks.panels import PanelContext
from jobs.cache import ResultCache
from jobs.config import Config
from jobs.job import Work
from jobs.kinds.price_files import EXPIRED, UPLOAD_HOURS
from layouts.state import Study
from solver import InputError, Scenario

PRICES = b"Time,Price (EUR/MWh)\n2024-01-01T00:00Z,5\n2024-01-01T01:00Z,7\n2024-01-01T02:00Z,6\n"
MINE, THEIRS = "a" * 32, "b" * 32


@pytest.fixture
def cache():
    return ResultCache(Config.from_environment())


def asking(cache, session, token):
    context = PanelContext(Study(scenario=Scenario()), cache, session)
    return context, read_job(context, PowerFile(my_power=token), "power")


def send(cache, content, session=MINE):
    with Flask("test").test_request_context(method="POST", data=content, headers={uploads.SESSION_HEADER: session}):
        return uploads.receive(cache)


def test_only_the_session_that_sent_a_file_can_read_it(cache):
    token = send(cache, PRICES).json["token"]
    assert list(Work(cache).result(asking(cache, MINE, token)[1]).series.prices) == [5, 7, 6]
    context, job = asking(cache, THEIRS, token)
    assert has_expired(context, job)
    with pytest.raises(InputError, match=EXPIRED):
        Work(cache).result(job)


def test_an_upload_and_what_was_read_from_it_expire(cache, monkeypatch):
    context, job = asking(cache, MINE, send(cache, PRICES).json["token"])
    Work(cache).result(job)
    assert not has_expired(context, job)
    later = time.time() + UPLOAD_HOURS * 3600 + 1
    monkeypatch.setattr(time, "time", lambda: later)
    assert has_expired(context, job)
    assert job.cached(cache) is None


def test_a_file_over_the_limit_or_without_a_session_is_refused(cache):
    refusal = send(cache, bytes(uploads.MAX_FILE_BYTES + 1))
    assert refusal.status_code == 413
    assert "50 MB" in refusal.json["message"]
    with pytest.raises(InputError, match="session"):
        send(cache, PRICES, session="../x")
