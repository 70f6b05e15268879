import socket

import pytest
from dash import Dash, Input, Output, html

from callbacks.guards import MAX_REQUEST_BYTES, guard
from solver import InputError

CALL = {
    "output": "out.children",
    "outputs": {"id": "out", "property": "children"},
    "inputs": [{"id": "in", "property": "title", "value": "ab"}],
    "changedPropIds": ["in.title"],
}


def guarded_client():
    app = Dash(__name__)
    app.layout = [html.Div(id="in"), html.Div(id="out")]
    app.callback(Output("out", "children"), Input("in", "title"))(lambda text: 2 * text)
    guard(app)
    return app.server.test_client()


@pytest.fixture(scope="module")
def client():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("STOKER_ALLOWED_HOSTS", "Stoker.example:8443, .desk.example *.lab.example web")
        return guarded_client()


def status_for(client, host):
    return client.get("/_dash-layout", environ_overrides={"HTTP_HOST": host}).status_code


def test_addresses_this_machines_names_and_those_in_the_setting_are_served(client):
    usual = ["127.0.0.1:8050", "localhost:9000", "LOCALHOST.", "a.localhost", "[::1]:8050", "192.0.2.7"]
    named = [socket.gethostname(), "stoker.example", "desk.example", "a.desk.example:443", "b.lab.example", "web:8050"]
    assert [host for host in usual + named if status_for(client, host) != 200] == []


def test_any_other_name_is_refused_with_the_mend(client):
    others = ["other.example", "localhost.other.example", "127.0.0.1.other.example", "notdesk.example", "lab.example"]
    malformed = ["", "localhost@other.example", "other.example#localhost", "other.example/.localhost", "localhost:x"]
    assert [host for host in others + malformed if status_for(client, host) != 403] == []
    refused = client.post("/_dash-update-component", json=CALL, headers={"Host": "other.example"})
    assert "STOKER_ALLOWED_HOSTS" in refused.json["message"]


def test_a_star_serves_any_name_and_a_url_in_the_setting_is_named(monkeypatch):
    monkeypatch.setenv("STOKER_ALLOWED_HOSTS", "*")
    assert status_for(guarded_client(), "other.example") == 200
    monkeypatch.setenv("STOKER_ALLOWED_HOSTS", "https://stoker.example/")
    with pytest.raises(InputError, match="STOKER_ALLOWED_HOSTS takes host names"):
        guarded_client()


def test_an_ordinary_callback_works(client):
    assert client.post("/_dash-update-component", json=CALL).json["response"] == {"out": {"children": "abab"}}


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        ({"json": CALL | {"padding": " " * MAX_REQUEST_BYTES}}, 413, "The request is over the limit of 6 MB."),
        ({"data": "[" * 100_000, "content_type": "application/json"}, 400, "deeper than the limit"),
        ({"data": "{}", "content_type": "text/plain"}, 400, "must be a JSON object"),
        ({"json": CALL | {"output": "unknown.children"}}, 404, "Reload"),
        ({"json": {"output": []}}, 404, "Reload"),
    ],
    ids=["large", "deep", "form", "unknown", "malformed"],
)
def test_a_callback_has_the_limits_of_any_request(client, options, status, message):
    response = client.post("/_dash-update-component", **options)
    assert response.status_code == status
    assert message in response.json["message"]
