"""What the server checks of every request, and adds to every response."""

import json
from typing import Any

from dash import Dash
from flask import Response, request
from werkzeug.exceptions import RequestEntityTooLarge

from solver.errors import InputError
from solver.json_text import check_depth

MAX_REQUEST_BYTES = 6_000_000


def guard(app: Dash) -> None:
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

    @server.before_request
    def check_callback() -> Response | None:
        if request.method != "POST" or not request.path.endswith("/_dash-update-component"):
            return None
        try:
            text = request.get_data().decode()
            check_depth(text)
            if not _is_question(json.loads(text), app):
                raise InputError("This is not a request that the page makes.")
        except ValueError as error:
            return _refusal(
                str(error) if isinstance(error, InputError) else "The request is not valid JSON.", 400
            )
        return None

    @server.errorhandler(RequestEntityTooLarge)
    def too_large(_: Exception) -> Response:
        return _refusal(
            f"The request is over the limit of {(request.max_content_length or 0) / 1e6:.0f} MB.", 413
        )

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(headers)
        return response


def _is_question(body: Any, app: Dash) -> bool:
    """Dash answers a malformed callback with a server error, so only the page's own shape gets through."""
    match body:
        case {
            "output": str(output),
            "outputs": {"id": str(target), "property": "data"},
            "inputs": [{"value": dict()}],
        }:
            asked = {"id": target.replace("answer-", "ask-", 1), "property": "data"}
            return (
                output == f"{target}.data"
                and output in app.callback_map
                and asked.items() <= body["inputs"][0].items()
                and body.get("changedPropIds") in ([], [f"{asked['id']}.data"])
                and not body.get("state")
            )
    return False


def _refusal(message: str, status: int) -> Response:
    return Response(message, status, mimetype="text/plain")
