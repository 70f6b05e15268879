"""Takes a price file from the browser and keeps it, for a while, where only that session can reach it."""

import hashlib
import hmac
import re

import numpy as np
from flask import Response, jsonify, request
from werkzeug.exceptions import RequestEntityTooLarge

from callbacks.guards import TOKEN_PATTERN, refusal
from jobs.cache import ResultCache
from jobs.codec import encode
from jobs.kinds.price_files import UPLOAD_HOURS, Upload
from marketdata.reading import MAX_FILE_BYTES
from marketdata.reading.sheets import TOO_LARGE
from solver.errors import InputError

SESSION_HEADER = "X-Stoker-Session"


def upload_key(session: str, token: str) -> str:
    """The token names the content. It is of no use without the secret of the session that sent it."""
    return hmac.new(session.encode(), token.encode(), "sha256").hexdigest()


def keep(cache: ResultCache, session: str, content: bytes) -> str:
    """Returns the upload's token."""
    token = hashlib.sha256(content).hexdigest()
    key = upload_key(session, token)
    cache.put(key, encode(key, Upload(np.frombuffer(content, np.uint8))), UPLOAD_HOURS * 3600)
    return token


def receive(cache: ResultCache) -> Response:
    """The body is the file itself. Another site's form cannot send the session's header."""
    session = request.headers.get(SESSION_HEADER, "")
    if not re.fullmatch(TOKEN_PATTERN, session):
        raise InputError("The upload names no browser session. Reload the page.")
    # A body of unstated length is cut off at this limit, so one byte more shows that it was too long.
    request.max_content_length = MAX_FILE_BYTES + 1
    try:
        content = request.get_data(cache=False)
    except RequestEntityTooLarge:
        return refusal(TOO_LARGE, 413)
    if len(content) > MAX_FILE_BYTES:
        return refusal(TOO_LARGE, 413)
    return jsonify(state="done", token=keep(cache, session, content))
