"""What the server checks of every request, and adds to every response."""

import json
import mimetypes
from typing import Any

from dash import Dash
from flask import Response, request
from werkzeug.exceptions import RequestEntityTooLarge

from callbacks.hosts import AllowedHosts
from solver.errors import InputError
from solver.json_text import read_json

MAX_REQUEST_BYTES = 6_000_000
# What a browser calls its tab and its session.
TOKEN_PATTERN = r"^[0-9a-z]{8,64}$"


def guard(app: Dash) -> None:
    # A browser refuses a module of any other type, and some systems' tables call these plain text.
    for suffix in (".js", ".mjs"):
        mimetypes.add_type("text/javascript", suffix)
    mimetypes.add_type("font/woff2", ".woff2")
    server = app.server
    server.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    policy = [
        "default-src 'self'",
        f"script-src 'self' {' '.join(app.csp_hashes())}",
        # Plotly and Mantine write their styles inline.
        "style-src 'self' 'unsafe-inline'",
        "img-src 'self' data: blob:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'none'",
        "frame-ancestors 'none'",
    ]
    headers = {
        "Content-Security-Policy": "; ".join(policy),
        "X-Content-Type-Options": "nosniff",
        "X-Frame-Options": "DENY",
        "Referrer-Policy": "no-referrer",
        "Cross-Origin-Resource-Policy": "same-origin",
        "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    }

    hosts = AllowedHosts.from_environment()

    @server.before_request
    def check_host() -> Response | None:
        if request.headers.get("Host", "localhost") in hosts:
            return None
        return refusal("Stoker does not answer to this host name. Add the name to STOKER_ALLOWED_HOSTS.", 403)

    @server.before_request
    def check_dash_callback() -> Response | None:
        """An ordinary callback has the same limits as a panel. Dash answers an unknown one with a server error."""
        if request.method != "POST" or not request.path.endswith("/_dash-update-component"):
            return None
        output = read_question().get("output")
        if isinstance(output, str) and "callback" in app.callback_map.get(output, {}):
            return None
        return refusal("This is not a request that the page makes. Reload the page.", 404)

    @server.errorhandler(InputError)
    def bad_request(error: InputError) -> Response:
        return refusal(str(error), 400)

    @server.errorhandler(RequestEntityTooLarge)
    def too_large(_: Exception) -> Response:
        return refusal(f"The request is over the limit of {(request.max_content_length or 0) // 10**6} MB.", 413)

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(headers)
        return response


def read_question() -> dict[str, Any]:
    """The request's JSON object. Another site's form cannot send this content type."""
    question = read_json(request.get_data(), MAX_REQUEST_BYTES) if request.is_json else None
    if not isinstance(question, dict):
        raise InputError("The request must be a JSON object.")
    return question


def refusal(message: str, status: int) -> Response:
    return Response(json.dumps({"state": "failed", "message": message}), status, mimetype="application/json")
