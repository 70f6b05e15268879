"""How long the page takes to answer, in headless Chromium against `stoker serve`.

    python -m benchmarks.browser

The clock runs from the user's event to the moment Plotly is handed the new control surface. Drawing is timed apart:
headless Chromium has no GPU. The baseline is a bare request to the same server.
"""

import statistics
import tempfile
from collections.abc import Callable
from functools import partial

from playwright.sync_api import sync_playwright

from benchmarks.measure import machine, print_table
from tests.browser.chromium import launch
from tests.browser.dashboard import Dashboard
from tests.server import Server

TRIALS = 9
_STOPWATCH = """() => {
  const begin = () => (window.lap = { start: performance.now() });
  for (const name of ["mouseup", "keydown"]) addEventListener(name, begin, true);
  const react = Plotly.react;
  Plotly.react = async (plot, ...rest) => {
    if (plot.closest("#control-graph")) lap.updated ??= performance.now() - lap.start;
    const drawn = await react(plot, ...rest);
    if (plot.closest("#value-graph")) lap.drawn ??= performance.now() - lap.start;
    return drawn;
  };
}"""
_BARE_REQUEST = """async () => {
  const start = performance.now();
  await fetch("healthz");
  return performance.now() - start;
}"""


def drag(app: Dashboard, share: float) -> None:
    box = app.field("regime.power.level").locator(".mantine-Slider-track").bounding_box()
    app.page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2)
    app.page.mouse.down()
    app.page.wait_for_timeout(300)
    app.page.mouse.up()


def laps(app: Dashboard, actions: list[Callable[[], None]]) -> list[str]:
    times = []
    for action in actions:
        action()
        app.until("window.lap?.drawn")
        times.append(app.page.evaluate("lap"))
        app.settle().page.wait_for_timeout(1200)
    updated, drawn = ([lap[key] / 1000 for lap in times] for key in ("updated", "drawn"))
    return [f"{seconds:.3f}" for seconds in (statistics.median(updated), max(updated), statistics.median(drawn))]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as playwright:
        app = Dashboard(launch(playwright), server.url, webgl=True).open()
        app.page.wait_for_timeout(2000)
        bare = statistics.median(app.page.evaluate(_BARE_REQUEST) for _ in range(TRIALS)) / 1000
        app.page.evaluate(_STOPWATCH)
        drags: list[Callable[[], None]] = [partial(drag, app, 0.3 + 0.03 * trial) for trial in range(TRIALS)]
        step = partial(app.page.get_by_role("slider", name="Gas price of the slice").press, "ArrowRight")
        rows = [
            ["slider released, new scenario", "0.7", *laps(app, drags)],
            ["slider released, cached", "0.2", *laps(app, drags)],
            ["new slice", "0.1", *laps(app, [step] * TRIALS)],
            ["bare request (baseline)", "", f"{bare:.3f}", "", ""],
        ]
    print(machine())
    print_table(["seconds", "target", "median", "slowest", "median, drawn"], rows)


if __name__ == "__main__":
    main()
