"""Drives the dashboard as a user would."""

import json
import re
from pathlib import Path
from urllib.parse import urljoin

from tests.server import wait_for

HARNESS = Path(__file__).with_name("harness.js").read_text()
LAPTOP = (1440, 900)


class Dashboard:
    def __init__(self, browser, url, webgl=False, size=LAPTOP, dark=False, estimates=True, paints=True):
        self.url = url
        self.context = browser.new_context()
        self.context.set_default_timeout(60_000)
        options = {"url": url, "webgl": webgl, "paints": paints, "estimates": estimates}
        self.context.add_init_script(f"window.harness = {json.dumps(options)};\n{HARNESS}")
        self.page = self.context.new_page()
        self.show_on(size, dark)
        self.errors = []
        self.requests = []
        self.page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("request", lambda request: self.requests.append(request.url))

    def show_on(self, size, dark=False):
        """A screen of this width and height."""
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.page.emulate_media(color_scheme="dark" if dark else "light")
        return self

    def outside_requests(self):
        return [url for url in self.requests if not url.startswith((self.url, "data:", "blob:"))]

    def open(self, address=""):
        """`address` is relative, such as `market#preset=spiky-market`, or a whole link."""
        self.page.goto(urljoin(self.url, address))
        return self.settle()

    def start_again(self, address, size=LAPTOP, dark=False, estimates=True):
        """Like `open`, without loading the scripts again. Edits and uploads are forgotten."""
        self.errors.clear()
        self.requests.clear()
        self.page.unroute_all()
        self.page.mouse.move(0, 0)
        self.show_on(size, dark)
        self.page.evaluate("(given) => harness.startAgain(...given)", [urljoin(self.url, address), estimates])
        return self.settle()

    def settle(self):
        """Waits until nothing is in flight, and every panel on show has drawn its answer."""
        self.page.evaluate("harness.settle()")
        return self

    def still(self):
        """Also waits for every fade to end, before colours are judged."""
        self.settle().until("document.getAnimations().length === 0")
        return self

    def script(self, function):
        """Calls a JavaScript function of `stoker`, the module that page scripts import."""
        return self.page.evaluate(f"async () => ({function})(await harness.module('stoker.js'))")

    def state_of(self, name):
        """Part of the tab's state, such as `view` or `study`."""
        return self.script(f"(stoker) => stoker.state.{name}")

    def until(self, expression):
        """Playwright's own `wait_for_function` needs eval, which the page's security policy forbids."""
        wait_for(lambda: self.page.evaluate(expression), expression, 90)

    def go(self, title):
        self.page.get_by_role("navigation", name="Pages").get_by_role("link", name=title).click()
        return self.settle()

    def press(self, label, within="body"):
        self.page.locator(within).get_by_role("button", name=label, exact=True).locator("visible=true").first.click()
        return self.settle()

    def field(self, name):
        """A sidebar control by its name, such as `regime.power.level`, with its group opened."""
        field = self.page.locator("#field-" + name.replace(".", "-"))
        if not field.is_visible():
            self.page.locator(".group", has=field).locator("[data-unfold]").dispatch_event("click")
        return field

    def box(self, name):
        return self.field(name).locator("input:not([type=range])")

    def type(self, name, value, settle=True):
        self.box(name).fill(str(value))
        self.box(name).press("Enter")
        return self.settle() if settle else self

    def slider_share(self, name):
        """How far along its track a sidebar slider stands."""
        slider = self.field(name).get_by_role("slider")
        return slider.evaluate("slider => (slider.value - slider.min) / (slider.max - slider.min)")

    def hold(self, name):
        """Presses the mouse on a sidebar slider's thumb. `slide` then moves it, and `let_go` ends the drag."""
        slider = self.field(name).get_by_role("slider")
        slider.scroll_into_view_if_needed()
        self._track = slider.bounding_box()
        self.slide(self.slider_share(name))
        self.page.mouse.down()
        return self

    def slide(self, share):
        """To a share of the held slider's length."""
        track = self._track
        self.page.mouse.move(track["x"] + share * track["width"], track["y"] + track["height"] / 2)
        return self

    def let_go(self):
        self.page.mouse.up()
        return self.settle()

    def choose(self, label, option, within="body"):
        """Picks from the select box whose accessible name is `label`."""
        box = self.page.locator(within).locator(f':is(input, select)[aria-label="{label}"]:visible').first
        if box.evaluate("box => box.tagName") == "SELECT":
            box.select_option(label=option)
        else:
            box.click()
            self.page.get_by_role("option", name=option, exact=True).click()
        return self.settle()

    def click_text(self, text, within="main"):
        """For segments."""
        self.page.locator(within).get_by_text(text, exact=True).locator("visible=true").first.click()
        return self.settle()

    def toggle(self, label):
        self.page.get_by_role("switch", name=label).click()
        return self.settle()

    def text(self, selector):
        return self.page.locator(selector).first.inner_text()

    def number(self, selector):
        found = re.search(r"[-−]?\d[\d,]*\.?\d*", self.text(selector))
        return float(found[0].replace(",", "").replace("−", "-"))

    def state(self, panel):
        return self.page.locator(f'[data-status="{panel}"]').first.get_attribute("data-state")

    def plot(self, graph, expression):
        """Evaluates an expression of `plot`, the Plotly element. `plot._fullData` has its arrays unpacked."""
        return self.page.locator(f"#{graph} .js-plotly-plot").evaluate(f"plot => {expression}")

    def download(self, selector):
        """The name and bytes of the file that a button saves."""
        with self.page.expect_download() as saved:
            self.page.locator(selector).locator("visible=true").first.click()
        return saved.value.suggested_filename, Path(saved.value.path()).read_bytes()

    def upload(self, selector, name, content):
        with self.page.expect_file_chooser() as chooser:
            self.page.locator(selector).first.click()
        self.page.evaluate("harness.expectChange()")
        chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})
        return self.settle()
