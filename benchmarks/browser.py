"""How quickly the page answers, in headless Chromium against `stoker serve`, on the paper's two regimes.

    python -m benchmarks.browser

A clock runs from the user's event until Plotly is handed the new control surface, and on until Plotly has built both
surfaces. Headless Chromium has no graphics card, and painting in software takes most of a core. So painting is
switched off, except in the row that says so. The baseline is a bare request to the same server.
"""

import statistics
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from playwright.sync_api import Browser, sync_playwright

from benchmarks.measure import machine, print_table
from tests.browser.chromium import launch
from tests.browser.dashboard import Dashboard
from tests.server import Server

TRIALS = 7
DRAG_SECONDS = 3
# As often as a mouse reports its position.
MOVES_A_SECOND = 60
MARKET_SLIDER = "regime.power.level"
PLANT_SLIDER = "plant.response_rate"

_STOPWATCH = """() => {
  window.pictures = [];
  for (const name of ["pointerup", "keydown"]) {
    addEventListener(name, (event) => (window.lap = { start: event.timeStamp }), true);
  }
  const react = Plotly.react;
  Plotly.react = async (plot, ...rest) => {
    const isFinal = window.lap && !plot.closest("[data-draft]");
    if (isFinal && plot.closest("#control-graph")) lap.updated ??= performance.now() - lap.start;
    const built = await react(plot, ...rest);
    if (plot.closest("#value-graph")) {
      pictures.push(performance.now());
      if (isFinal) lap.built ??= performance.now() - lap.start;
    }
    return built;
  };
}"""
_BARE_REQUEST = """async () => {
  const start = performance.now();
  await fetch("healthz");
  return performance.now() - start;
}"""
_FIRST_VISIT = """() => {
  const fetched = ["navigation", "resource"].flatMap((type) => performance.getEntriesByType(type));
  const answers = fetched.filter((entry) => entry.name.endsWith("ask/surfaces"));
  return {
    bytes: fetched.reduce((sum, entry) => sum + entry.transferSize, 0),
    frame: performance.getEntriesByName("first-contentful-paint")[0].startTime,
    answer: answers.at(-1).responseEnd,
  };
}"""


def opened(browser: Browser, url: str, paints: bool) -> Dashboard:
    app = Dashboard(browser, url, webgl=True, paints=paints).open()
    app.page.evaluate(_STOPWATCH)
    return app


def sweep(app: Dashboard, start: float, end: float, seconds: float) -> None:
    """Moves the held slider steadily between two shares of its length, without waiting for the page."""
    began = time.monotonic()
    while (done := (time.monotonic() - began) / seconds) < 1:
        app.slide(start + done * (end - start))
        time.sleep(1 / MOVES_A_SECOND)


def pictures_a_second(app: Dashboard, slider: str) -> str:
    app.hold(slider).slide(0.2).settle()
    app.page.evaluate("pictures = []")
    sweep(app, 0.2, 0.8, DRAG_SECONDS)
    count = app.page.evaluate("pictures.length")
    app.let_go()
    app.open("#preset=paper-two-regimes")
    return f"{count / DRAG_SECONDS:.1f}"


def release_at(app: Dashboard, share: float) -> None:
    app.hold(MARKET_SLIDER).slide(0.1).slide(share).settle()
    app.page.mouse.up()


def release_moving(app: Dashboard, share: float) -> None:
    app.hold(MARKET_SLIDER)
    sweep(app, share - 0.2, share, 0.5)
    app.slide(share).page.mouse.up()


def laps(app: Dashboard, actions: Sequence[Callable[[], Any]]) -> list[str]:
    """The median and the slowest seconds until the update, and the median until both surfaces are built."""
    times = []
    for action in actions:
        app.page.evaluate("lap = null")
        action()
        # Asking the page whether it has finished would slow it down.
        time.sleep(0.5)
        app.settle()
        times.append(app.page.evaluate("lap"))
    updated = [lap["updated"] / 1000 for lap in times]
    built = [lap["built"] / 1000 for lap in times]
    return [f"{seconds:.3f}" for seconds in (statistics.median(updated), max(updated), statistics.median(built))]


def delays(app: Dashboard) -> list[list[str]]:
    bare = statistics.median(app.page.evaluate(_BARE_REQUEST) for _ in range(TRIALS)) / 1000
    at_rest = [partial(release_at, app, 0.35 + 0.02 * trial) for trial in range(TRIALS)]
    moving = [partial(release_moving, app, 0.55 + 0.02 * trial) for trial in range(TRIALS)]
    step = partial(app.page.get_by_role("slider", name="Gas price of the slice").press, "ArrowRight")
    return [
        ["slider released at rest", "0.15", *laps(app, at_rest)],
        ["slider released while moving", "0.15", *laps(app, moving)],
        ["new slice", "0.12", *laps(app, [step] * TRIALS)],
        ["bare request (baseline)", "", f"{bare:.3f}", "", ""],
    ]


def main() -> None:
    print(machine())
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as playwright:
        browser = launch(playwright)
        app = opened(browser, server.url, paints=False)
        visit = app.page.evaluate(_FIRST_VISIT)
        figures = [f"{visit['bytes'] / 1e6:.2f}", f"{visit['frame'] / 1000:.2f}", f"{visit['answer'] / 1000:.2f}"]
        print_table(["first visit", "MB (target 3)", "seconds to the frame", "to the value"], [["", *figures]])
        rates = [
            ["market slider", "5", pictures_a_second(app, MARKET_SLIDER)],
            ["plant slider", "5", pictures_a_second(app, PLANT_SLIDER)],
        ]
        print_table(["seconds", "target", "median", "slowest", "median, built"], delays(app))
        app.context.close()
        painted = pictures_a_second(opened(browser, server.url, paints=True), MARKET_SLIDER)
        rates.append(["market slider, painted in software", "", painted])
        print_table(["pictures a second", "target", "measured"], rates)


if __name__ == "__main__":
    main()
