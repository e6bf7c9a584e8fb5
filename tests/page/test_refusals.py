"""Who gets no answer, and what cannot be reached. Every request goes to the server that is started here."""

import http.client
import socket
import subprocess
import sys
from urllib.parse import quote, urlsplit

import psutil
import pytest

from tests.command import put, run
from tests.page.driving import served

UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}
SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"


class Server:
    def __init__(self, address, folder):
        self.address, self.folder = urlsplit(address), folder
        self.token = self.address.query.removeprefix("token=")

    def ask(self, path, headers=(), body=None):
        connection = http.client.HTTPConnection(self.address.hostname, self.address.port, timeout=90)
        try:
            connection.request("GET" if body is None else "POST", path, body, dict(headers))
            answer = connection.getresponse()
            return answer.status, "" if answer.status == 101 else answer.read().decode(errors="replace")
        finally:
            connection.close()

    def hand(self, name, content):
        return self.ask(f"/{self.token}/handed?name={quote(name)}", body=content)[1]

    def files(self):
        return {path.relative_to(self.folder).as_posix() for path in self.folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    put(folder / "private.txt", "not for the page")
    with served(folder, "--max-file-mb", "0.01") as address:
        yield Server(address, folder)


def test_it_listens_on_loopback_alone(server):
    sockets = [
        each for child in psutil.Process().children(recursive=True) for each in child.net_connections()
    ]
    listening = {each.laddr for each in sockets if each.status == psutil.CONN_LISTEN}
    assert {ip for ip, port in listening if port == server.address.port} == {"127.0.0.1"}


@pytest.mark.parametrize(
    ("path", "headers", "status"), [("/", {}, 200), ("/walls", {}, 200), (SOCKET, UPGRADE, 101)]
)
def test_every_request_needs_the_token_and_the_pages_own_host_and_origin(server, path, headers, status):
    own, port = f"/{server.token}{path}", server.address.port
    assert server.ask(own, {**headers, "Origin": f"http://{server.address.netloc}"})[0] == status
    for wrong in (path, f"/{server.token[:-1]}{path}", f"/{'0' * len(server.token)}{path}", f"/%C3%A9{path}"):
        assert server.ask(wrong, headers)[0] == 403
    foreign = [{"Host": f"site.invalid:{port}"}, {"Host": "127.0.0.1"}, {"Origin": "null"}]
    foreign += [{"Origin": "http://site.invalid"}, {"Origin": f"http://127.0.0.1:{port + 1}"}]
    for header in foreign:
        assert server.ask(own, headers | header)[0] == 403


def test_the_printed_address_is_the_way_in_and_its_scripts_need_the_token_too(server):
    status, page = server.ask(f"/?{server.address.query}")
    script = page.partition('<script defer src="')[2].partition('"')[0]
    assert (status, server.ask(script)[0]) == (200, 200)
    assert server.ask(script.removeprefix(f"/{server.token}"))[0] == 403
    assert server.ask("/?token=")[0] == 403
    assert server.ask("/handed?name=a.csv", body=b"name")[0] == 403


def test_no_request_reads_another_file(server):
    private = quote(str(server.folder / "private.txt"))
    static = server.ask(f"/{server.token}/")[1].partition('<script defer src="')[2].partition("/static/")[0]
    paths = ["/private.txt", "/../private.txt", f"/written?file={private}", "/written?file=../private.txt"]
    paths += [f"/{name}?source={private}&wall={private}" for name in ("walls", "scenery", "bars", "report")]
    for path in [f"/{server.token}{each}" for each in paths] + [f"{static}/static/{'../' * 12}{private}"]:
        status, content = server.ask(path)
        assert status in (200, 404)
        assert "not for the page" not in content


def test_a_handed_file_is_kept_in_the_output_folder_or_refused(server):
    before = server.files()
    assert "above the limit of 0.01 MB" in server.hand("large.ifc", b"x" * 20_000)
    assert "export it from Revit as IFC" in server.hand("model.rvt", b"x")
    assert "not valid TOML" in server.hand("broken.toml", b"heel =")
    assert server.files() == before
    for name in ("../../one.csv", "..\\..\\two.csv", str(server.folder / "three.csv")):
        assert server.hand(name, b"name") == ""
    assert server.files() - before == {f"project-out/inputs/{name}.csv" for name in ("one", "two", "three")}
    assert server.ask(f"/{server.token}/")[0] == 200


def test_a_wrong_call_gets_a_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = run("open", "--no-browser", "--port", taken.getsockname()[1], cwd=tmp_path)
    assert (ran.status, "cannot be used" in ran.err) == (2, True)
    ran = run("open", "--no-browser", "absent.ifc", cwd=tmp_path)
    assert (ran.status, "no such file" in ran.err) == (2, True)


def test_no_other_command_imports_the_page():
    code = "import sys, rw_bim.cli.app, rw_bim.cli.running, rw_bim.batch.work; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert {"nicegui", "starlette", "uvicorn", "rw_bim.page"}.isdisjoint(loaded.split())
