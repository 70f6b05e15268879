"""Makes the pictures of the README and the tutorial, by taking the tutorial's steps in a browser.

python -m docs.pictures
"""

import io
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.browser.chromium import launch
from tests.browser.dashboard import LAPTOP, Dashboard
from tests.server import Server

FOLDER = Path(__file__).with_name("images")
STILL_QUALITY = 82
ANIMATION_QUALITY = 75
ANIMATION_SIZE = (1280, 720)
DRAGGED = "regime.power.level"
# As a share of the slider's length.
DRAG_LENGTH = 0.15
DRAG_FRAMES = 10
# Each frame is a real answer, but they are played at the least rate that a drag is meant to have.
FRAME_MILLISECONDS = 200
PAUSE_MILLISECONDS = 1400
# Without a graphics card, painting the report's surfaces is slow.
PATIENCE_MILLISECONDS = 300_000


def screenshot(page: Page) -> Image.Image:
    return Image.open(io.BytesIO(page.screenshot(animations="disabled"))).convert("RGB")


def save_still(page: Page, name: str) -> None:
    page.mouse.move(0, 0)
    page.evaluate("document.activeElement.blur()")
    screenshot(page).save(FOLDER / f"{name}.webp", quality=STILL_QUALITY, method=6)


def save_drag(app: Dashboard) -> None:
    """A slider is held and moved, the drafts follow it, and it is let go."""
    start = app.slider_share(DRAGGED)
    frames = [screenshot(app.hold(DRAGGED).settle().page)]
    for share in np.linspace(start, start + DRAG_LENGTH, DRAG_FRAMES + 1)[1:]:
        frames.append(screenshot(app.slide(float(share)).settle().page))
    frames.append(screenshot(app.let_go().page))
    durations = [PAUSE_MILLISECONDS, *[FRAME_MILLISECONDS] * DRAG_FRAMES, PAUSE_MILLISECONDS]
    frames[0].save(
        FOLDER / "drag.webp", save_all=True, append_images=frames[1:], duration=durations, quality=ANIMATION_QUALITY
    )


def save_report(app: Dashboard, scratch: Path) -> None:
    name, content = app.download("[data-download=report]")
    report = scratch / name
    report.write_bytes(content)
    app.page.goto(report.as_uri(), timeout=PATIENCE_MILLISECONDS)
    app.page.locator(".main-svg").first.wait_for()
    save_still(app.page, "report")


def take_the_tutorial(app: Dashboard, scratch: Path) -> None:
    app.open().page.locator("#lesson-offer").get_by_role("button").last.click()
    save_still(app.settle().page, "surfaces")
    save_drag(app.show_on(ANIMATION_SIZE).settle())

    app.page.go_back()
    app.show_on(LAPTOP).settle()
    app.choose("Market", "ERCOT North, 2022").choose("Plant", "F-class combined cycle, 299 MW")
    save_still(app.toggle("2-D maps").page, "unit")
    app.toggle("2-D maps")

    save_still(app.show_on(LAPTOP, dark=True).go("Dispatch").page, "dispatch")
    app.show_on(LAPTOP).press("Pin").type("plant.heat_rate", 7)
    save_still(app.go("What if").page, "what-if")
    save_report(app, scratch)


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as playwright:
        take_the_tutorial(Dashboard(launch(playwright), server.url, webgl=True), Path(folder))
    for path in sorted(FOLDER.iterdir()):
        print(f"{path.name}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
