"""Makes the README's pictures from the running dashboard.

python -m docs.pictures [NAME ...]
"""

import argparse
import io
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Browser, sync_playwright

from tests.browser.chromium import launch
from tests.browser.dashboard import Dashboard
from tests.server import Server

FOLDER = Path(__file__).parent
DRAGGED = "regime.power.level"
# As shares of the slider's length.
DRAG_LENGTH = 0.3
DRAG_FRAMES = 10
# Each frame is a real answer, but they are played at the least rate that a drag is meant to have.
FRAME_MILLISECONDS = 200
PAUSE_MILLISECONDS = 1400
ANIMATION_SIZE = (1280, 720)
ANIMATION_QUALITY = 72


def opened(browser: Browser, url: str, address: str = "", dark: bool = False) -> Dashboard:
    app = Dashboard(browser, url, webgl=True, dark=dark).open(address)
    offer = app.page.locator("#lesson-offer")
    if offer.is_visible():
        offer.get_by_role("button").last.click()
    return app.settle()


def screenshot(app: Dashboard) -> Image.Image:
    return Image.open(io.BytesIO(app.settle().page.screenshot(animations="disabled"))).convert("RGB")


def save_still(app: Dashboard, path: Path) -> None:
    app.page.mouse.move(0, 0)
    screenshot(app).save(path, optimize=True)


def surfaces(browser: Browser, url: str, path: Path) -> None:
    """The first screen."""
    save_still(opened(browser, url), path)


def dispatch(browser: Browser, url: str, path: Path) -> None:
    """A real market, in the dark theme."""
    save_still(opened(browser, url, "dispatch#preset=ercot-2022", dark=True), path)


def drag(browser: Browser, url: str, path: Path) -> None:
    """A slider is held and moved, the drafts follow it, and it is let go."""
    app = opened(browser, url).show_on(ANIMATION_SIZE)
    start = app.slider_share(DRAGGED)
    app.hold(DRAGGED)
    frames = [screenshot(app)]
    for share in np.linspace(start, start + DRAG_LENGTH, DRAG_FRAMES + 1)[1:]:
        frames.append(screenshot(app.slide(float(share))))
    frames.append(screenshot(app.let_go()))
    durations = [PAUSE_MILLISECONDS, *[FRAME_MILLISECONDS] * DRAG_FRAMES, PAUSE_MILLISECONDS]
    frames[0].save(path, save_all=True, append_images=frames[1:], duration=durations, quality=ANIMATION_QUALITY)


PICTURES: dict[str, Callable[[Browser, str, Path], None]] = {
    "surfaces.png": surfaces,
    "drag.webp": drag,
    "dispatch.png": dispatch,
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Makes the README's pictures.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(PICTURES)}; by default all")
    names = parser.parse_args().names or list(PICTURES)
    if unknown := set(names) - set(PICTURES):
        parser.error(f"there is no picture named {min(unknown)}")
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as playwright:
        browser = launch(playwright)
        for name in names:
            PICTURES[name](browser, server.url, FOLDER / name)
            for context in browser.contexts:
                context.close()
            print(f"{name}: {(FOLDER / name).stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
