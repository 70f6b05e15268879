"""Builds the Dash app. `server` is what gunicorn serves, and `python app.py` is the same as `stoker serve`."""

import sys
from pathlib import Path

from dash import Dash

import assets
from callbacks.answers import Answerer
from callbacks.guards import guard
from callbacks.wiring import wire
from jobs.cache import ResultCache
from jobs.client import Jobs
from jobs.config import Config

ASSETS = Path(assets.__file__).parent


def create_app(config: Config) -> Dash:
    app = Dash(
        __name__,
        title="Stoker",
        update_title="",
        assets_folder=str(ASSETS),
        index_string=(ASSETS / "index.html").read_text(encoding="utf-8"),
        meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
        health_endpoint="healthz",
        suppress_callback_exceptions=True,
        add_log_handler=False,
    )
    wire(app, Answerer(Jobs(config), ResultCache(config)))
    guard(app)
    return app


if __name__ == "__main__":
    from cli import main

    sys.exit(main(["serve", *sys.argv[1:]]))

server = create_app(Config.from_environment()).server
