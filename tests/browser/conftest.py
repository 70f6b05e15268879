import pytest
from playwright.sync_api import sync_playwright

from tests.browser.chromium import launch
from tests.browser.dashboard import Dashboard


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = launch(playwright)
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def kept():
    """Pages by their options. Loading one takes longer than most tests do, so the tests of a file share them."""
    dashboards = {}
    yield dashboards
    for dashboard in dashboards.values():
        dashboard.context.close()


@pytest.fixture
def visit(browser, server, kept):
    """Opens an address, in a new browser session if `fresh`. It also checks for console errors and outside requests."""
    opened = []

    def open_dashboard(address="", fresh=False, estimates=True, **options):
        key = object() if fresh else str(options)
        if dashboard := kept.get(key):
            opened.append(dashboard)
            return dashboard.start_again(address, estimates)
        kept[key] = dashboard = Dashboard(browser, server.url, estimates=estimates, **options)
        opened.append(dashboard)
        return dashboard.open(address)

    yield open_dashboard
    assert [error for dashboard in opened for error in dashboard.errors] == []
    assert [url for dashboard in opened for url in dashboard.outside_requests()] == []
