from callbacks.answers import Answerer
from callbacks.panels import Panel, View
from jobs.cache import ResultCache
from jobs.client import Jobs
from jobs.config import Config

QUESTION = {"tab": "a" * 8, "session": "a" * 8, "sequence": 1, "study": {"scenario": {}}, "view": {}}


def test_a_panel_that_crashes_gets_a_message_that_gives_nothing_away(caplog):
    def crash(context, view):
        raise KeyError("private detail")

    config = Config.from_environment()
    answer = Answerer(Jobs(config), ResultCache(config))(Panel("broken", "surfaces", View, crash), QUESTION)
    assert answer == {"state": "failed", "message": "Something went wrong. The server's log has the details."}
    assert "private detail" in caplog.text
