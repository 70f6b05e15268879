"""Builds the Dash app. `server` is what gunicorn serves, and `python app.py` is the same as `stoker serve`."""

import sys
from pathlib import Path

from dash import Dash
from flask_compress import Compress

import assets
from callbacks.answers import Answerer
from callbacks.guards import guard
from callbacks.wiring import wire
from jobs.cache import ResultCache
from jobs.client import Jobs
from jobs.config import Config
from layouts.index import index_page

ASSETS = Path(assets.__file__).parent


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
    wire(app, Answerer(Jobs(config), ResultCache(config)))
    app.index_string = index_page(ASSETS, app.get_asset_url)
    guard(app)
    # Dash's own option allows only gzip, which is several times slower than zstd over Plotly's 5 MB.
    Compress(app.server)
    return app


if __name__ == "__main__":
    from cli import main

    sys.exit(main(["serve", *sys.argv[1:]]))

server = create_app(Config.from_environment()).server
