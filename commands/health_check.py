"""`python -m commands.health_check PORT` fails unless the server on this machine answers. The container runs it."""

import os
import sys
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException

_SECONDS = 5


def path_prefix() -> str:
    """Where Dash serves the app, by either of its settings."""
    return os.environ.get("DASH_URL_BASE_PATHNAME") or os.environ.get("DASH_ROUTES_PATHNAME_PREFIX") or "/"


def is_healthy(port: int) -> bool:
    # Not urllib, which would go through a proxy that the environment names.
    connection = HTTPConnection("127.0.0.1", port, timeout=_SECONDS)
    try:
        connection.request("GET", f"{path_prefix()}healthz")
        return connection.getresponse().status == HTTPStatus.OK
    except (OSError, HTTPException):
        return False
    finally:
        connection.close()


if __name__ == "__main__":
    sys.exit(0 if is_healthy(int(sys.argv[1])) else 1)
