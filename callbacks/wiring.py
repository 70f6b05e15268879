"""Registers the Dash callbacks. Each joins two stores: the browser writes `ask-NAME`, and reads `answer-NAME`."""

import importlib
import pkgutil
from collections.abc import Callable
from functools import partial
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc
from dash.development.base_component import Component

from callbacks import pages
from callbacks.answers import Answerer
from callbacks.editor import answer_edit
from callbacks.panels import BANNERS, LAYOUTS, PANELS
from layouts.shell import HOME, PAGES, shell
from layouts.theme import TEMPLATES

Respond = Callable[[dict[str, Any]], dict[str, Any]]

_CONTROLS = {"view": "value", "switch": "checked", "slider": "value", "box": "value", "choice": "value"}


def wire(app: Dash, answerer: Answerer) -> None:
    for module in pkgutil.iter_modules(pages.__path__, f"{pages.__name__}."):
        importlib.import_module(module.name)
    channels: dict[str, Respond] = {"editor": answer_edit, "layout": _answer_layout}
    channels |= {name: partial(answerer, panel) for name, panel in PANELS.items()}
    stores: list[Component] = [dcc.Store(id="setup", data=_setup())]
    for name, respond in channels.items():
        stores += [dcc.Store(id=f"ask-{name}"), dcc.Store(id=f"answer-{name}")]
        _connect(app, name, respond)
    for role, prop in _CONTROLS.items():
        watched = Input({"role": role, "name": ALL}, prop)
        app.clientside_callback(
            ClientsideFunction("stoker", "controlChanged"), watched, prevent_initial_call=True
        )
    app.clientside_callback(ClientsideFunction("stoker", "start"), Input("setup", "data"))
    downloads = [name for name, panel in PANELS.items() if panel.page is None]
    app.layout = shell(LAYOUTS[HOME](), [banner() for banner in BANNERS], downloads, stores)


def _connect(app: Dash, name: str, respond: Respond) -> None:
    @app.callback(Output(f"answer-{name}", "data"), Input(f"ask-{name}", "data"), prevent_initial_call=True)
    def answer(payload: dict[str, Any]) -> dict[str, Any]:
        return respond(payload) | {"channel": name}

    answered = Input(f"answer-{name}", "data")
    app.clientside_callback(ClientsideFunction("stoker", "answered"), answered, prevent_initial_call=True)


def _answer_layout(payload: dict[str, Any]) -> dict[str, Any]:
    slug = str(payload.get("page"))
    updates = {f"page-{slug}": {"children": LAYOUTS[slug]()}} if slug in LAYOUTS else {}
    return {"sequence": payload.get("sequence"), "state": "done", "page": slug, "updates": updates}


def _setup() -> dict[str, Any]:
    """What the scripts need to know about the app."""
    return {
        "home": HOME,
        "titles": {slug: page.title for slug, page in PAGES.items()},
        "panels": {
            name: {"page": panel.page, "keys": list(panel.view.model_fields)}
            for name, panel in PANELS.items()
        },
        "templates": TEMPLATES,
    }
