"""What a browser that has never seen Stoker is sent."""

from layouts.shell import PAGES
from tests.browser.dashboard import Dashboard
from tests.server import wait_for

BYTES_SENT = """["navigation", "resource"]
  .flatMap((type) => performance.getEntriesByType(type))
  .reduce((sum, entry) => sum + entry.transferSize, 0)"""
FONTS = "[...document.fonts].filter((font) => font.status === 'loaded').map((font) => font.family)"


def test_the_frame_shows_before_dash_arrives_and_the_whole_visit_is_under_3_mb(browser, server):
    app = Dashboard(browser, server.url, estimates=False)
    held = []
    app.page.route("**/dash_renderer*.js", lambda route: held.append(route))
    app.page.goto(server.url, wait_until="commit")
    app.page.locator("#opening nav").wait_for()
    assert app.page.locator("#opening nav a").all_inner_texts() == [page.title for page in PAGES.values()]

    # Playwright runs a route's handler only during one of its own calls.
    wait_for(lambda: app.page.title() and held, "the request for Dash")
    held[0].continue_()
    app.page.wait_for_load_state()
    app.settle()
    assert app.page.locator("#opening").count() == 0
    assert 1_000_000 < app.page.evaluate(BYTES_SENT) < 3_000_000
    assert "Inter" in app.page.evaluate(FONTS)
    assert (app.errors, app.outside_requests()) == ([], [])
    app.context.close()
