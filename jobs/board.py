"""Who wants which job, and which should run now. Pure bookkeeping: the caller supplies the clock.

A watcher is one panel of one browser tab. Each of its requests replaces the last, so the newest change wins, and a
job that no watcher wants is dropped. Equal requests have one key, and so share one job.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Literal

from jobs.job import Priority

MAX_QUEUE = 1000
# A watcher that is silent for this long has closed its tab.
LEASE_SECONDS = 15
# A job that has run this long is no longer a quick one, and gives way to those.
QUICK_SECONDS = 1.0
# A resumed job runs at least this long, so that steady demand cannot hold it back for ever.
TURN_SECONDS = 0.25
_MOST_REPEATS = 3

Report = dict[str, Any]


@dataclass(eq=False)
class Entry:
    message: dict[str, Any]
    # When it joined the queue, or last started or paused.
    since: float
    state: Literal["queued", "running", "paused"] = "queued"
    progress: float = 0.0
    earlier_seconds: float = 0.0
    deaths: int = 0
    watchers: set["Watcher"] = field(default_factory=set)

    def seconds(self, now: float) -> float:
        return self.earlier_seconds + (now - self.since if self.state == "running" else 0)

    def priority(self, now: float) -> float:
        return self.message["priority"] + (Priority.FOLLOW_UP if self.seconds(now) > QUICK_SECONDS else 0)

    def due(self, now: float) -> float:
        """Counted from its watcher's last turn, so a long sweep takes turns with everyone else."""
        last_turn = min(watcher.served for watcher in self.watchers)
        return max(self.since, last_turn) + self.priority(now)

    def become(self, state: Literal["queued", "running", "paused"], now: float) -> None:
        self.earlier_seconds, self.since, self.state = self.seconds(now), now, state


@dataclass(eq=False)
class Watcher:
    sequence: int = -1
    seen: float = 0.0
    served: float = 0.0
    wanted: set[str] = field(default_factory=set)
    finished: Counter[str] = field(default_factory=Counter)
    news: bool = False
    failure: str | None = None


class Board:
    def __init__(self, max_jobs: int) -> None:
        self.max_jobs = max_jobs
        self.entries: dict[str, Entry] = {}
        self.watchers: dict[str, Watcher] = {}

    def want(self, name: str, sequence: int, messages: list[dict[str, Any]], now: float) -> None:
        watcher = self.watchers.setdefault(name, Watcher())
        if sequence < watcher.sequence:
            return
        if sequence > watcher.sequence:
            watcher.sequence, watcher.finished, watcher.failure = sequence, Counter(), None
        watcher.seen, watcher.news = now, False
        jobs = {message["key"]: message for message in messages}
        self._release(watcher, watcher.wanted - jobs.keys())
        if len(self.entries.keys() | jobs.keys()) > MAX_QUEUE:
            watcher.failure = f"The server is busy: its queue is at the limit of {MAX_QUEUE} jobs. Try again soon."
        elif any(watcher.finished[key] > _MOST_REPEATS for key in jobs):
            watcher.failure = "Results leave the cache before they can be shown. Raise STOKER_CACHE_SIZE."
        if watcher.failure:
            self._release(watcher, set(watcher.wanted))
            return
        for key, message in jobs.items():
            self.entries.setdefault(key, Entry(message, now)).watchers.add(watcher)
            watcher.wanted.add(key)

    def end(self, key: str, failure: str | None = None) -> None:
        entry = self.entries.pop(key)
        for watcher in entry.watchers:
            watcher.wanted.discard(key)
            watcher.finished[key] += 1
            watcher.news, watcher.failure = True, watcher.failure or failure

    def died(self, key: str, now: float) -> None:
        """One death may be chance, and the job runs again. Two are reported."""
        entry = self.entries[key]
        entry.deaths += 1
        entry.become("queued", now)
        entry.progress = 0.0
        if entry.deaths > 1:
            self.end(key, "The job was stopped before it finished, perhaps for lack of memory.")

    def schedule(self, now: float) -> None:
        """Drops what nobody wants, and sets each entry's state. At most `max_jobs` run, and as many are paused."""
        for name, watcher in list(self.watchers.items()):
            if now - watcher.seen > LEASE_SECONDS:
                self._release(watcher, set(watcher.wanted))
                del self.watchers[name]
        while waiting := self._in_state("queued", "paused"):
            running = self._in_state("running")
            if len(running) < self.max_jobs:
                chosen: Entry | None = self._next(waiting, now)
            else:
                chosen = self._make_room(waiting, running, now)
            if chosen is None:
                return
            chosen.become("running", now)
            for watcher in chosen.watchers:
                watcher.served = now

    def report(self, name: str, sequence: int, now: float) -> Report:
        watcher = self.watchers.get(name)
        if watcher is None or sequence < watcher.sequence:
            return {"state": "superseded"}
        if watcher.failure:
            return {"state": "failed", "message": watcher.failure}
        if watcher.news or not watcher.wanted:
            return {"state": "finished"}
        mine = [self.entries[key] for key in watcher.wanted]
        if any(entry.state == "running" for entry in mine):
            return {"state": "running", "progress": sum(entry.progress for entry in mine)}
        first = min(entry.due(now) for entry in mine)
        others = [entry for entry in self.entries.values() if watcher not in entry.watchers]
        return {"state": "waiting", "ahead": sum(e.state == "running" or e.due(now) < first for e in others)}

    def has_news(self, name: str, sequence: int) -> bool:
        watcher = self.watchers.get(name)
        return not watcher or sequence < watcher.sequence or watcher.news or not watcher.wanted

    def _next(self, waiting: list[Entry], now: float) -> Entry:
        """The one most overdue; but a paused job holds memory, so it goes before its equals."""
        due = min(waiting, key=lambda entry: entry.due(now))
        paused = (entry for entry in waiting if entry.state == "paused" and entry.priority(now) <= due.priority(now))
        return next(paused, due)

    def _make_room(self, waiting: list[Entry], running: list[Entry], now: float) -> Entry | None:
        """Pauses the most patient running job for a more urgent one, and returns that."""
        urgent = min(waiting, key=lambda entry: (entry.priority(now), entry.due(now)))
        pausable = [entry for entry in running if not entry.earlier_seconds or now - entry.since > TURN_SECONDS]
        patient = max(pausable, key=lambda entry: entry.priority(now), default=None)
        paused = len(self._in_state("paused")) - (urgent.state == "paused")
        if not patient or patient.priority(now) <= urgent.priority(now) or paused >= self.max_jobs:
            return None
        patient.become("paused", now)
        return urgent

    def _in_state(self, *states: str) -> list[Entry]:
        return [entry for entry in self.entries.values() if entry.state in states]

    def _release(self, watcher: Watcher, keys: set[str]) -> None:
        watcher.wanted -= keys
        for key in keys:
            self.entries[key].watchers.discard(watcher)
            if not self.entries[key].watchers:
                del self.entries[key]
