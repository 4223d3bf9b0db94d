"""The Flask application: any number of apps, behind one set of guards and one form of error."""

from __future__ import annotations

import sys
from collections.abc import Collection, Mapping
from http import HTTPStatus

from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed, NotFound

from ...configs.errors import VoicewrightError
from .guards import add_safety_headers, check_host, check_origin
from .messages import text_response
from .routes import Routes


def create_application(mounts: Mapping[str, Routes], names: Collection[str]) -> Flask:
    """`mounts` has each app by its prefix, such as `/` or `/record`. `names` are the hosts, in lower case."""
    application = Flask(__name__, static_folder=None)
    application.config["PROVIDE_AUTOMATIC_OPTIONS"] = False
    application.url_map.merge_slashes = False
    application.before_request(lambda: check_host(names))
    application.before_request(check_origin)
    application.after_request(add_safety_headers)
    application.register_error_handler(HTTPException, _refusal)
    application.register_error_handler(VoicewrightError, _bad_input)
    application.register_error_handler(Exception, _failure)
    for prefix, routes in mounts.items():
        application.register_blueprint(routes, url_prefix=prefix)
    return application


def report_failure(error: BaseException) -> None:
    """One line, with no traceback. A client may leave when it likes, so that is no failure."""
    if isinstance(error, VoicewrightError):  # Its message may quote private text.
        print("voicewright: a stream was cut short by bad input.", file=sys.stderr)
    elif not isinstance(error, ConnectionError | TimeoutError):
        print(f"voicewright: a request failed: {error!r}", file=sys.stderr)


def _refusal(error: HTTPException) -> Response:
    message = error.description
    if isinstance(error, MethodNotAllowed):
        message = f"Use {' or '.join(sorted(set(error.valid_methods or ()) - {'HEAD'}))} here."
    elif isinstance(error, NotFound) and error is request.routing_exception:
        message = "There is no such page."
    response = text_response(f"{message}\n", error.code or HTTPStatus.BAD_REQUEST)
    response.headers.extend(header for header in error.get_headers() if header[0] != "Content-Type")
    return response


def _bad_input(error: VoicewrightError) -> Response:
    return text_response(f"{error}\n", HTTPStatus.BAD_REQUEST)


def _failure(error: Exception) -> Response:
    report_failure(error)
    return text_response("The server failed. Its output says why.\n", HTTPStatus.INTERNAL_SERVER_ERROR)
