"""The explorer's server. Its routes under /_api/ are private to its own page."""

from __future__ import annotations

import errno
import json
import random
import socket
import threading
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import resources
from pathlib import Path
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from ..drawing.hasse.writers.page import STATIC
from ..formats.names import NAMES
from ..formats.rule_json import rule_record
from ..rules.rule import Rule
from ..support.errors import InputError, LimitError
from ..support.files import json_text
from ..support.integers import as_int
from ..support.limits import limits
from . import views
from .diagram import diagram
from .favourites import Favourites
from .moves import moved, notice, warm_up, with_typed_rule
from .state import State, number

_USUAL_PORT = 8184
_LARGEST_BODY = 2**18
_LIMITS = {"updates": 15 * 10**10, "table": 2**20, "code": 2**16, "poset": 2500, "pairs": 2**20}
_KINDS = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_FILES = {x.name: x for x in (resources.files(__package__) / "static").iterdir()}
_FILES |= {"": _FILES["index.html"], "nodes.js": STATIC / "nodes.js"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class _Explorer:
    def __init__(self, start: State, favourites: Favourites, port: int) -> None:
        self.start = start
        self.favourites = favourites
        # By the id of a change, so that none is carried out twice, or after the page has given it
        # up and asked for the list with that id.
        self._answers: dict[str, dict[str, Any]] = {}
        self._one_at_a_time = threading.Lock()
        self.rng = random.Random()
        self.hosts = {f"{name}:{port}" for name in ("127.0.0.1", "localhost")}
        self.hosts |= {"127.0.0.1", "localhost"} if port == 80 else set()

    async def handle(self, request: Request) -> Response:
        try:
            response = await self._route(request)
        except ClientDisconnect:
            response = _refusal(400, "The request broke off.")
        except LimitError as error:  # The limits here are the explorer's own. No flag raises them.
            response = _refusal(400, error.finding)
        except InputError as error:
            response = _refusal(400, str(error))
        response.headers.update(_HEADERS)
        return response

    async def _route(self, request: Request) -> Response:
        host = request.headers.get("host", "").lower()
        path = request.path_params["path"]
        if host not in self.hosts or request.headers.get("origin") not in (None, f"http://{host}"):
            return _refusal(403, "The explorer answers only its own page, on this machine.")
        length = request.headers.get("content-length", "0")
        if len(length) > 9 or int(length) > _LARGEST_BODY:
            return _refusal(413, "The request is too large.")
        if request.method != "POST" and path in _FILES:
            file = _FILES[path]
            return Response(file.read_bytes(), media_type=_KINDS.get(Path(file.name).suffix))
        if request.method != "POST" or not path.startswith("_api/"):
            return _refusal(404, "There is no such page.")
        if not request.headers.get("content-type", "").startswith("application/json"):
            return _refusal(415, "Send JSON.")
        body = b""
        async for chunk in request.stream():
            body = body + chunk
            if len(body) > _LARGEST_BODY:
                return _refusal(413, "The request is too large.")
        try:
            data = json.loads(body)
        except (ValueError, RecursionError):
            data = None
        if not isinstance(data, dict):
            return _refusal(400, "The request is not a JSON object.")
        return await run_in_threadpool(self._answer, path.removeprefix("_api/"), data)

    def _answer(self, question: str, data: dict[str, Any]) -> Response:
        with limits(**_LIMITS):
            if question == "start":
                return JSONResponse({"state": self.start.data(), "names": NAMES})
            if question.startswith("favourites"):
                return self._about_favourites(question, data)
            state = State.read(data.get("state"))
            rule = state.rule
            match question:
                case "view":
                    return JSONResponse(self._view(state, data))
                case "thumbnail":
                    return JSONResponse({"image": views.small_picture(state)})
                case "neighbours":
                    return JSONResponse(views.neighbours(state, self.rng))
                case "diagram":
                    return JSONResponse({"svg": diagram(rule.ell, rule.C, rule.r2)})
                case "picture.png":
                    return Response(state.picture().png(), media_type="image/png")
                case "rule.json":
                    return Response(
                        json_text(rule_record(rule.two_sided)),
                        media_type="application/json",
                    )
        return _refusal(404, "There is no such page.")

    def _view(self, state: State, data: dict[str, Any]) -> dict[str, Any]:
        """A typed rule comes with the ℓ and C in the fields, which may not be the state's."""
        move = str(data.get("move", "stay"))
        value = data.get("value")
        if move == "rule":
            ell, C = (number(key, data.get(key, getattr(state.rule, key))) for key in ("ell", "C"))
            after = with_typed_rule(state, str(value), ell, C)
        else:
            after = moved(state, move, value, self.rng)
        return views.view(after) | {"notice": notice(state, after, move)}

    def _about_favourites(self, question: str, data: dict[str, Any]) -> Response:
        if question == "favourites.csv":
            return Response(self.favourites.as_csv().encode("utf-8-sig"), media_type="text/csv")
        change = str(data.get("change") or "")
        with self._one_at_a_time:
            answer = self._answers.get(change)
            if answer is None:
                answer = self._change_favourites(question, data)
            if change:
                self._answers[change] = answer
            listed = answer | {"favourites": self.favourites.entries()}
        return Response(json.dumps(listed), media_type="application/json")

    def _change_favourites(self, question: str, data: dict[str, Any]) -> dict[str, Any]:
        state = data.get("state")
        answer: dict[str, Any] = {}
        note, seen = (str(data.get(key, "")) for key in ("note", "seen"))
        if question == "favourites/add":
            answer["new"] = self.favourites.add(State.read(state), note)
        elif question == "favourites/put":
            at = number("at", data.get("at", 0), 10**9)
            answer["undo"] = self.favourites.put(state, note, at, seen, bool(data.get("restores")))
        elif question == "favourites/remove":
            answer["removed"] = self.favourites.remove(state, seen)
        return answer


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Leave signals to the program. Uvicorn would log each request that it cuts short."""
        yield


def _refusal(status: int, message: str) -> Response:
    return Response(json.dumps({"error": message}), status, media_type="application/json")


def serve(
    rule: Rule,
    port: int | None,
    favourites: Path | None,
    announce: Callable[[str], None],
    *,
    open_browser: bool,
) -> None:
    """Serve the page until interrupted. `announce` gets its address once that works."""
    start = State.of_rule(rule)
    with _listen(port) as listener:
        port = listener.getsockname()[1]
        explorer = _Explorer(start, Favourites(favourites), int(port or 0))
        app = Starlette(routes=[Route("/{path:path}", explorer.handle, methods=["GET", "POST"])])
        address = f"http://127.0.0.1:{port}/"
        warm_up()
        announce(address)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        config = uvicorn.Config(app, log_level="error", lifespan="off")
        _Server(config).run([listener])


def _listen(port: int | None) -> socket.socket:
    wanted = _USUAL_PORT if port is None else as_int("--port", port, most=65535)
    try:
        listener = socket.create_server(("127.0.0.1", wanted))
    except OSError as error:
        if port is None:
            return _listen(0)
        is_taken = error.errno == errno.EADDRINUSE
        cause = "it is in use" if is_taken else error.strerror
        raise InputError(
            f"Cannot listen on port {port}: {cause}. Choose another with --port, or leave it out."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each answer waits 40 ms
    return listener
