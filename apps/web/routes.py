"""The blueprint that each app fills with its routes."""

from __future__ import annotations

from pathlib import Path

from flask import Blueprint, Response, request
from werkzeug.exceptions import RequestEntityTooLarge

from ...reports import templating
from .files import file_response

SHARED_STATIC = (Path(__file__).with_name("static"), templating.SHARED)


class Routes(Blueprint):
    """One app. Its page uses relative addresses, so it can be mounted under any prefix.

    `static/NAME` is looked for in the `static` folder beside the module `import_name`, then in `more_static`,
    then among what all pages share. Views run on many threads.
    """

    def __init__(
        self, name: str, import_name: str, *, max_body_bytes: int, more_static: Path | None = None
    ) -> None:
        super().__init__(name, import_name)
        self.max_body_bytes = max_body_bytes
        self._static_folders = Path(self.root_path) / "static", *filter(None, [more_static]), *SHARED_STATIC
        self.before_request(self._check_length)
        self.add_url_rule("/static/<path:name>", "static_file", self.static_file)

    def static_file(self, name: str) -> Response:
        return file_response(name, *self._static_folders)

    def _check_length(self) -> None:
        """waitress has the whole body by now, and states the length of a chunked one too."""
        if (request.content_length or 0) > self.max_body_bytes:
            raise RequestEntityTooLarge(f"A request may hold at most {self.max_body_bytes:,} bytes.")
