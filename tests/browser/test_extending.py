"""The page in the docs' example, added to a real server."""

import re
import sys
from pathlib import Path

import pytest

from solver import Scenario, solve
from tests.browser.dashboard import Dashboard
from tests.server import Server

ROOT = Path(__file__).parents[2]
LAUNCHER = """#!{python}
import sys
sys.path.insert(0, {root!r})
from callbacks import pages
pages.__path__.append({folder!r})
from cli import main
sys.exit(main(sys.argv[1:]))
"""
CLIENT_SIDE = """
from dash import clientside_callback
clientside_callback("(rate) => `At ${rate}`", Output("spread-now", "title"), Input("spread-rate", "value"))
"""


@pytest.mark.slow
def test_a_page_with_an_ordinary_callback_and_a_panel_is_one_module(browser, tmp_path):
    example = re.search(r"^```py\n(.*?)^```", (ROOT / "docs/architecture.md").read_text(), re.DOTALL | re.MULTILINE)
    folder = tmp_path / "pages"
    folder.mkdir()
    (folder / "spread.py").write_text(example[1] + CLIENT_SIDE)
    launcher = tmp_path / "stoker"
    launcher.write_text(LAUNCHER.format(python=sys.executable, root=str(ROOT), folder=str(folder)))
    launcher.chmod(0o700)

    with Server(tmp_path, stoker=str(launcher)) as server:
        app = Dashboard(browser, server.url, estimates=False).open().go("Spread")
        assert app.text("#spread-now") == "Spark spread: 2.50"
        app.page.get_by_label("Heat rate, MMBtu/MWh").first.fill("6")
        app.type("start.power_price", 40).until("document.getElementById('spread-now').innerText.endsWith('19.00')")
        assert app.page.locator("#spread-now").get_attribute("title") == "At 6"

        app.page.get_by_role("slider", name="From hour").press("End")
        expected = solve(Scenario.load("paper-two-regimes")).at(hour=199, power_price=40).value
        assert app.settle().number("#later-value") == pytest.approx(expected, abs=1)
        assert app.page.url.endswith("later_hour=199")
        assert app.errors == []
        app.context.close()
