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


def index_page(app: Dash) -> str:
    """The HTML page, with a tag for every script, so that the browser fetches them all at once.

    Dash's own tags would add a time stamp to each address, and a module that another imports would then run twice.
    """
    scripts = sorted(path.relative_to(ASSETS).as_posix() for path in (ASSETS / "scripts").rglob("*.js"))
    tags = "\n".join(f'<script type="module" src="{app.get_asset_url(path)}"></script>' for path in scripts)
    return (ASSETS / "index.html").read_text(encoding="utf-8").replace("{%modules%}", tags)


def create_app(config: Config) -> Dash:
    app = Dash(
        __name__,
        title="Stoker",
        update_title="",
        assets_folder=str(ASSETS),
        # `index_page` loads them, as modules.
        assets_path_ignore=["^scripts$"],
        meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
        health_endpoint="healthz",
        suppress_callback_exceptions=True,
        add_log_handler=False,
    )
    app.index_string = index_page(app)
    wire(app, Answerer(Jobs(config), ResultCache(config)))
    guard(app)
    return app


if __name__ == "__main__":
    from cli import main

    sys.exit(main(["serve", *sys.argv[1:]]))

server = create_app(Config.from_environment()).server
