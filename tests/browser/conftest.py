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


@pytest.fixture
def visit(browser, server):
    """Opens an address in a fresh browser session. Every test also checks for console errors and outside requests."""
    opened = []

    def open_dashboard(address="", url=None, **options):
        opened.append(Dashboard(browser, url or server.url, **options))
        return opened[-1].open(address)

    yield open_dashboard
    for dashboard in opened:
        dashboard.context.close()
    assert [error for dashboard in opened for error in dashboard.errors] == []
    assert [url for dashboard in opened for url in dashboard.outside_requests()] == []
