import pytest

from solver import Scenario, solve
from tests.browser.dashboard import Dashboard
from tests.server import Server


@pytest.mark.slow
def test_an_open_page_rides_out_a_restart_under_a_path_prefix(browser, tmp_path):
    prefix = {"DASH_URL_BASE_PATHNAME": "/stoker/"}
    with Server(tmp_path, **prefix) as server:
        app = Dashboard(browser, server.url).open()
    app.type("plant.ramp_limit", 30, settle=False).type("horizon", 48, settle=False)
    app.until("document.querySelector('[data-status=editor]').innerText.includes('Reconnecting')")

    with Server(tmp_path, port=server.port, **prefix):
        if app.settle().state("editor") == "failed":
            app.press("Retry", '[data-status="editor"]')
        expected = solve(Scenario.load("paper-two-regimes").replace({"plant.ramp_limit": 30, "horizon": 48}))
        assert app.number("#value") == pytest.approx(expected.value, abs=1)
        assert app.go("Market").page.url.startswith(f"{server.url}market#s=")
    assert app.outside_requests() == []
    app.context.close()
