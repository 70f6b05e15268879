"""Connects the page to its callbacks.

Dash renders the page, and client-side callbacks tell the scripts when it is drawn and when a control changes. The
scripts post each panel's question to `ask/NAME`, and apply the answer with `set_props`. That is a plain route, because
a question is repeated until its jobs are done, and its answer may set any props.
"""

import importlib
import json
import pkgutil
from collections.abc import Callable
from functools import partial
from typing import Any

import orjson
from dash import ALL, Dash, Input, Output, dcc
from dash.development.base_component import Component
from flask import Response
from plotly.io.json import to_json_plotly

from callbacks import pages
from callbacks.answers import Answerer
from callbacks.editor import answer_edit
from callbacks.guards import read_question, refusal
from callbacks.panels import BANNERS, LAYOUTS, PANELS, ROUTES, Panel
from callbacks.turns import EDIT
from layouts.components import control_id
from layouts.shell import HOME, PAGES, shell
from layouts.theme import TEMPLATES

Respond = Callable[[dict[str, Any]], dict[str, Any]]

# The prop that holds a control's value, by its role. A twin is a second control for the same view key.
_CONTROLS = {"view": "value", "twin": "value", "switch": "checked"}


def wire(app: Dash, answerer: Answerer) -> None:
    for module in pkgutil.iter_modules(pages.__path__, f"{pages.__name__}."):
        importlib.import_module(module.name)

    def edit(question: dict[str, Any]) -> dict[str, Any]:
        with answerer.turns.take(EDIT):
            return answer_edit(question)

    responders: dict[str, Respond] = {"editor": edit, "layout": _answer_layout}
    responders |= {name: partial(answerer, panel) for name, panel in PANELS.items()}

    def ask(name: str) -> Response:
        if name not in responders:
            return refusal("The server has been upgraded. Reload the page.", 404)
        return Response(_to_json(responders[name](read_question())), mimetype="application/json")

    prefix = app.config.routes_pathname_prefix
    app.server.add_url_rule(f"{prefix}ask/<name>", "ask", ask, methods=["POST"])
    for name, receive in ROUTES.items():
        app.server.add_url_rule(prefix + name, name, partial(receive, answerer.cache), methods=["POST"])
    _connect_scripts(app)

    downloads = [name for name, panel in PANELS.items() if panel.page is None]
    banners = [banner() for banner in BANNERS]
    # The scripts keep `study` up to date, for ordinary callbacks to read.
    stores: list[Component] = [dcc.Store(id="setup", data=_setup(app)), dcc.Store(id="study")]
    stores += [dcc.Store(id=f"layout-{slug}") for slug in PAGES]
    app.layout = shell(LAYOUTS[HOME](), banners, downloads, stores)


def _to_json(answer: dict[str, Any]) -> bytes:
    """As `to_json_plotly`, which walks the whole answer in Python as soon as it meets one component."""

    def simplified(value: Any) -> Any:
        return value.to_plotly_json() if isinstance(value, Component) else orjson.Fragment(to_json_plotly(value))

    return orjson.dumps(answer, simplified, orjson.OPT_NON_STR_KEYS | orjson.OPT_SERIALIZE_NUMPY)


def _connect_scripts(app: Dash) -> None:
    main = f"import({json.dumps(app.get_asset_url('scripts/main.js'))})"
    app.clientside_callback(f"(setup) => {{ {main}.then((main) => main.start(setup)); }}", Input("setup", "data"))
    app.clientside_callback(
        f"""() => {{
            const controls = dash_clientside.callback_context.inputs_list.flat();
            return {main}.then((main) => main.controlsChanged(controls));
        }}""",
        [Input(control_id(role, ALL), prop) for role, prop in _CONTROLS.items()],
        prevent_initial_call=True,
    )
    # Dash starts the callbacks of new components only if a callback brought them.
    for slug in PAGES:
        page = Output(f"page-{slug}", "children")
        app.clientside_callback("(layout) => layout", page, Input(f"layout-{slug}", "data"), prevent_initial_call=True)


def _answer_layout(question: dict[str, Any]) -> dict[str, Any]:
    slug = str(question.get("page"))
    updates = {f"layout-{slug}": {"data": LAYOUTS[slug]()}} if slug in LAYOUTS else {}
    return {"state": "done", "page": slug, "updates": updates}


def _setup(app: Dash) -> dict[str, Any]:
    """What the scripts need to know about the app."""
    return {
        "prefix": app.config.requests_pathname_prefix,
        "home": HOME,
        "titles": {slug: page.title for slug, page in PAGES.items()},
        "panels": {name: _declared(panel) for name, panel in PANELS.items()},
        "templates": TEMPLATES,
    }


def _declared(panel: Panel) -> dict[str, Any]:
    return {"page": panel.page, "keys": list(panel.view.model_fields), "live": panel.live, "onlyWith": panel.only_with}
