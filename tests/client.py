"""Talks to a running server as the page's scripts do, without a browser."""

import json
import secrets
import time
from http.client import HTTPException
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

_DIRECT = build_opener(ProxyHandler({}))


def post(url, body, content_type="application/json"):
    """The status, headers and JSON of the response."""
    data = body if isinstance(body, bytes) else json.dumps(body).encode()
    try:
        response = _DIRECT.open(Request(url, data, {"Content-Type": content_type}), timeout=30)
    except HTTPError as refusal:
        response = refusal
    with response:
        return response.status, response.headers, json.loads(response.read())


def get(url):
    with _DIRECT.open(url, timeout=30) as response:
        return response.status, response.headers, response.read()


class Tab:
    def __init__(self, url):
        self.url, self.token, self.sequence = url, secrets.token_hex(8), 0

    def answers(self, panel, scenario, view=None, settings=None, seconds=120):
        """Each answer to one question, up to the final one. A request that gets none is `lost`, and repeated."""
        self.sequence += 1
        study = {"scenario": scenario if isinstance(scenario, dict) else scenario.to_dict(), "settings": settings or {}}
        question = {"tab": self.token, "session": self.token, "sequence": self.sequence, "study": study}
        deadline, repeat, answer = time.monotonic() + seconds, 0, {"state": "working"}
        while answer["state"] == "working":
            assert time.monotonic() < deadline, f"no final answer: {answer}"
            try:
                answer = post(f"{self.url}ask/{panel}", question | {"view": view or {}, "repeat": repeat})[2]
            except (OSError, HTTPException):
                answer = {"state": "working", "lost": True}
                time.sleep(0.2)
            repeat += 1
            yield answer

    def ask(self, *question, **options):
        return [*self.answers(*question, **options)][-1]


def shown_value(answer):
    assert answer["state"] == "done", answer
    return float(answer["updates"]["value"]["children"].replace(",", "").replace("−", "-"))
