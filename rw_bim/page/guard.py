"""Lets through only the requests of the user's own page.

The token is the first part of every path, and never a cookie: a browser sends its cookies to every
other program on the same host too.
"""

import secrets
from urllib.parse import parse_qs

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

HOST = "127.0.0.1"

# Vue compiles its templates in the browser. Nothing may be fetched from, or sent to, anywhere else.
_POLICY = (
    "default-src 'self' data:; script-src 'self' 'unsafe-inline' 'unsafe-eval'; style-src 'self'"
    " 'unsafe-inline'; connect-src 'self' ws://{host}; form-action 'none'; frame-ancestors 'none'"
)


class Guard:
    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        self._token = secrets.token_hex(24)
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in (HOST, "localhost")}
        self.address = f"http://{HOST}:{port}/?token={self._token}"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self.app(scope, receive, send)
            return
        headers = Headers(scope=scope)
        token, path = _split(scope)
        if refusal := self._refusal(headers, token):
            if scope["type"] == "websocket":
                await send({"type": "websocket.close", "code": 1008})
            else:
                await PlainTextResponse(refusal, 403)(scope, receive, send)
            return

        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                added = MutableHeaders(scope=message)
                added["Content-Security-Policy"] = _POLICY.format(host=headers["host"])
                added["Referrer-Policy"] = "same-origin"
                added["X-Content-Type-Options"] = "nosniff"
            await send(message)

        direct = [(name, value) for name, value in scope["headers"] if not name.startswith(b"x-forwarded-")]
        inner = {**scope, "headers": direct, "root_path": f"/{token}", "path": f"/{token}/{path}"}
        await self.app(inner, receive, send_with_policy)

    def _refusal(self, headers: Headers, token: str) -> str:
        host = headers.get("host", "")
        if host not in self._hosts:
            return "This page answers only under its own address."
        if headers.get("origin", f"http://{host}") != f"http://{host}":
            return "This page answers no other site."
        if not secrets.compare_digest(token.encode(errors="replace"), self._token.encode()):
            return "Use the whole address that `rw-bim open` printed. It is new at each start."
        return ""


def _split(scope: Scope) -> tuple[str, str]:
    """The token, and the path that follows it."""
    if scope["path"] == "/":
        return parse_qs(scope["query_string"].decode("latin-1")).get("token", [""])[0], ""
    token, _, path = scope["path"].removeprefix("/").partition("/")
    return token, path
