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


@pytest.fixture(scope="session")
def _session_tabs():
    """Loading a tab takes longer than most tests do, so all tests without WebGL share one."""
    return {}


@pytest.fixture(scope="module")
def _module_tabs():
    """A tab with WebGL works even while idle, so only the tests of one file share it."""
    tabs = {}
    yield tabs
    for dashboard in tabs.values():
        dashboard.context.close()


@pytest.fixture
def visit(request, browser, server, _session_tabs, _module_tabs):
    """Opens an address, in a new browser session if `fresh`. It also checks for console errors and outside requests."""
    opened = []

    def open_dashboard(address="", fresh=False, webgl=False, paints=False, **options):
        tabs = {} if fresh else _module_tabs if webgl else _session_tabs
        dashboard = tabs.get(paints)
        if dashboard and not dashboard.page.is_closed():
            opened.append(dashboard)
            return dashboard.start_again(address, **options)
        tabs[paints] = dashboard = Dashboard(browser, server.url, webgl=webgl, paints=paints, **options)
        opened.append(dashboard)
        if fresh:
            request.addfinalizer(dashboard.context.close)
        return dashboard.open(address)

    failures = request.session.testsfailed
    yield open_dashboard
    if request.session.testsfailed > failures:
        # The next test should not inherit whatever went wrong.
        for dashboard in opened:
            dashboard.context.close()
    assert [error for dashboard in opened for error in dashboard.errors] == []
    assert [url for dashboard in opened for url in dashboard.outside_requests()] == []
