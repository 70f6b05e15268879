"""Connects the page to its callbacks.

Dash renders the page and starts the scripts. They follow the controls, post a question to `ask/NAME` and apply
the answer. That is a plain route because Dash's callback queue would take most of the time allowed for a new slice.
"""

import importlib
import pkgutil
from collections.abc import Callable
from functools import partial
from typing import Any

from dash import ClientsideFunction, Dash, Input, dcc
from flask import Response
from plotly.io.json import to_json_plotly

from callbacks import pages
from callbacks.answers import Answerer
from callbacks.editor import answer_edit
from callbacks.guards import read_question, refusal
from callbacks.panels import BANNERS, LAYOUTS, PANELS, ROUTES
from layouts.shell import HOME, PAGES, shell
from layouts.theme import TEMPLATES

Respond = Callable[[dict[str, Any]], dict[str, Any]]


def wire(app: Dash, answerer: Answerer) -> None:
    for module in pkgutil.iter_modules(pages.__path__, f"{pages.__name__}."):
        importlib.import_module(module.name)
    callbacks: dict[str, Respond] = {"editor": answer_edit, "layout": _answer_layout}
    callbacks |= {name: partial(answerer, panel) for name, panel in PANELS.items()}

    def ask(name: str) -> Response:
        if name not in callbacks:
            return refusal("The server has been upgraded. Reload the page.", 404)
        return Response(to_json_plotly(callbacks[name](read_question())), mimetype="application/json")

    prefix = app.config.routes_pathname_prefix
    app.server.add_url_rule(f"{prefix}ask/<name>", "ask", ask, methods=["POST"])
    for name, receive in ROUTES.items():
        app.server.add_url_rule(prefix + name, name, partial(receive, answerer.cache), methods=["POST"])
    app.clientside_callback(ClientsideFunction("stoker", "start"), Input("setup", "data"))

    downloads = [name for name, panel in PANELS.items() if panel.page is None]
    banners = [banner() for banner in BANNERS]
    app.layout = shell(LAYOUTS[HOME](), banners, downloads, dcc.Store(id="setup", data=_setup()))


def _answer_layout(question: dict[str, Any]) -> dict[str, Any]:
    slug = str(question.get("page"))
    updates = {f"page-{slug}": {"children": LAYOUTS[slug]()}} if slug in LAYOUTS else {}
    return {"state": "done", "page": slug, "updates": updates}


def _setup() -> dict[str, Any]:
    """What the scripts need to know about the app."""
    return {
        "home": HOME,
        "titles": {slug: page.title for slug, page in PAGES.items()},
        "panels": {name: {"page": panel.page, "keys": list(panel.view.model_fields)} for name, panel in PANELS.items()},
        "templates": TEMPLATES,
    }
