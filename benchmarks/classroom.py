"""The users of the load benchmark, who ask as the page's scripts do, and the record of what they were told."""

import json
import random
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from jobs.kinds.solving import SolveJob
from solver import Scenario
from tests.client import Tab, post, shown_value
from tests.service.work import ENDLESS, cancel

PRESET = "paper-two-regimes"
UNIT = "f-class"
# The longest pause after each picture. Every user so acts about every two seconds, without a break.
PAUSE_SECONDS = 4.0
# Each scenario is asked for this often, on average, among this many that are in fashion at once.
REQUESTS_PER_SCENARIO = 20
IN_FASHION = 30
DRAG_SHARE = 0.05
DRAG_FRAMES = 5
_SLIDER = "regime.power.level"


@dataclass
class Classroom:
    url: str
    requests: int
    pause_seconds: float = PAUSE_SECONDS
    drag_share: float = DRAG_SHARE
    # Of the power price. Each later scenario's is a little higher.
    lowest_level: float = 20
    over: threading.Event = field(default_factory=threading.Event)
    # By kind of request.
    seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    # Each value that was shown, by the scenario that was asked for, as JSON.
    values: dict[str, set[float]] = field(default_factory=lambda: defaultdict(set))
    drafts: dict[str, set[float]] = field(default_factory=lambda: defaultdict(set))
    # The keys of their solves.
    ends_of_drags: set[str] = field(default_factory=set)
    events: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)
    answered: int = 0
    _numbers: Iterator[int] = field(default_factory=count)

    def edit_and_slice(self, user: int) -> None:
        """Moves a slider, waits for the surfaces, asks once for the ±, and then moves the slice."""
        tab = Tab(self.url)
        chance = random.Random(user)
        editors = {plant: self._edit(None, "plant", plant) for plant in ("paper-boiler", UNIT)}
        while not self._pause(chance) and (number := next(self._numbers)) < self.requests:
            index = number // REQUESTS_PER_SCENARIO + chance.randrange(IN_FASHION)
            editor = editors[UNIT if index % 3 == 0 else "paper-boiler"]
            level = self.lowest_level + index / 20
            if chance.random() < self.drag_share:
                for held in chance.sample(range(20, 30), DRAG_FRAMES):
                    self._drag(tab, editor, held, released=False)
                self._drag(tab, editor, level, released=True)
            scenario = self._edit(editor, _SLIDER, level)["study"]["scenario"]
            self._ask("Cached scenario" if json.dumps(scenario) in self.values else "New scenario", tab, scenario)
            self._note(next(tab.answers("error", scenario)))
            self._pause(chance)
            self._ask("New slice", tab, scenario, {"gas": chance.uniform(0, 20)})
            self.answered += 1

    def solve_a_year(self) -> None:
        year = self._edit(self._edit(None, "plant", UNIT), "horizon", 8760)["study"]["scenario"]
        self._ask("A unit's year", Tab(self.url), year)

    def sweep(self) -> None:
        """One map after another, for as long as the class lasts."""
        tab = Tab(self.url)
        for horizon in range(199, 0, -1):
            scenario = Scenario.load(PRESET).replace({"horizon": horizon})
            for answer in tab.answers("sweep", scenario, {"sweep": "map"}, seconds=3600):
                self._note(answer)
                if self.over.wait(0.15):
                    return

    def cancel_slow_solves(self) -> None:
        """Starts a solve of many minutes, cancels it once it is under way, and asks for a small one."""
        tab = Tab(self.url)
        for level in count(50):
            scenario = Scenario.from_dict({"regimes": [{"power": {"level": level}}]})
            for answer in tab.answers("surfaces", scenario, settings=ENDLESS):
                self._note(answer)
                if answer.get("progress") or self.over.is_set():
                    break
            cancel(tab, "surfaces")
            self._ask("Solve after a cancel", tab, scenario.replace({"horizon": 24}).to_dict())
            if self.over.wait(self.pause_seconds):
                return

    def _drag(self, tab: Tab, editor: dict[str, Any], level: float, released: bool) -> None:
        """One request of a drag. A busy server may leave it out, or leave its end to the request that follows."""
        tab.sequence += 1
        question = {"tab": tab.token, "session": tab.token, "sequence": tab.sequence, "view": {}}
        drag = {"action": {"do": "set", "name": _SLIDER, "value": level}, "released": released}
        started = time.perf_counter()
        answer = post(f"{self.url}ask/surfaces", question | {"study": editor["study"], "drag": drag})[2]
        seconds = time.perf_counter() - started
        self._note(answer)
        held = Scenario.from_dict(editor["study"]["scenario"]).replace({"regimes.0.power.level": level})
        if released:
            self.ends_of_drags.add(SolveJob(scenario=held).key)
        if answer["state"] != "done":
            self.events["ends of a drag had to wait" if released else "frames of a drag were left out"] += 1
            return
        self.seconds["End of a drag" if released else "Frame of a drag"].append(seconds)
        (self.drafts if answer.get("draft") else self.values)[json.dumps(held.to_dict())].add(shown_value(answer))

    def _edit(self, editor: dict[str, Any] | None, name: str, value: Any) -> dict[str, Any]:
        actions = [{"do": "set", "name": name, "value": value}]
        edited: dict[str, Any] = post(f"{self.url}ask/editor", {"editor": editor, "actions": actions})[2]["editor"]
        assert not edited["refused"], edited["refused"]
        return edited

    def _ask(self, kind: str, tab: Tab, scenario: dict[str, Any], view: dict[str, Any] | None = None) -> None:
        started = time.perf_counter()
        for answer in tab.answers("surfaces", scenario, view, seconds=600):
            self._note(answer)
        self.seconds[kind].append(time.perf_counter() - started)
        if answer["state"] == "done":
            self.values[json.dumps(scenario)].add(shown_value(answer))

    def _note(self, answer: dict[str, Any]) -> None:
        if answer.get("lost") or answer["state"] == "failed":
            self.faults.append(answer.get("message", "A request got no answer."))
        elif answer.get("message", "").startswith("Waiting"):
            self.events["answers told a user to wait"] += 1

    def _pause(self, chance: random.Random) -> bool:
        """True if the class is over."""
        return self.over.wait(chance.uniform(0, self.pause_seconds))
