"""Who wants which job, and which should run now. Pure bookkeeping: the caller supplies the clock.

It is earliest-deadline-first with pre-emption: a job is due its priority's seconds after it was last served.

A subscriber is one panel of one browser tab. Each of its requests replaces the last, so the newest change wins, and a
job with no subscriber is dropped. Equal requests have one key, and so share one job.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Literal

from jobs.job import Message, Priority

MAX_QUEUE = 1000
# A subscriber that is silent for this long has closed its tab.
LEASE_SECONDS = 15
# A job that has run this long is no longer a quick one, and gives way to those.
QUICK_SECONDS = 1.0
# A job that was paused or overdue runs at least this long, so that steady demand cannot hold it back for ever.
TIME_SLICE_SECONDS = 0.25
# A job that is asked for again after finishing this often is being evicted before it can be read.
_MOST_REPEATS = 3
_MOST_PATIENCE = 5
# More subscribers than this wait for jobs only when several people use the server at once.
CROWD = 16

Report = dict[str, Any]
State = Literal["queued", "running", "paused"]


@dataclass(eq=False)
class ScheduledJob:
    message: Message
    # When it joined the queue, or last started or paused.
    since: float
    state: State = "queued"
    progress: float = 0.0
    earlier_seconds: float = 0.0
    # Until then it is not paused.
    slice_ends: float = 0.0
    deaths: int = 0
    subscribers: set["Subscriber"] = field(default_factory=set)

    def seconds(self, now: float) -> float:
        """How long it has run."""
        return self.earlier_seconds + (now - self.since if self.state == "running" else 0)

    def priority(self, now: float) -> float:
        """One rank lower once it has proved slow, but never below a sweep's, whose points would pause one another."""
        demotion = Priority.FOLLOW_UP if self.seconds(now) > QUICK_SECONDS else 0
        return min(self.message["priority"] + demotion, Priority.BATCH)

    def due(self, now: float) -> float:
        """Counted from its subscriber's last turn, so a long sweep takes turns with everyone else."""
        last_turn = min(subscriber.last_served for subscriber in self.subscribers)
        return max(self.since, last_turn) + self.priority(now)

    def become(self, state: State, now: float) -> None:
        self.earlier_seconds = self.seconds(now)
        self.since = now
        self.state = state


@dataclass(eq=False)
class Subscriber:
    sequence: int = -1
    last_seen: float = 0.0
    last_served: float = 0.0
    wanted: set[str] = field(default_factory=set)
    finished: Counter[str] = field(default_factory=Counter)
    has_news: bool = False
    failure: str | None = None
    # How many jobs it was last told to wait for.
    ahead: int = 0


class Scheduler:
    def __init__(self, max_jobs: int) -> None:
        self.max_jobs = max_jobs
        self.jobs: dict[str, ScheduledJob] = {}
        self.subscribers: dict[str, Subscriber] = {}

    def subscribe(self, name: str, sequence: int, messages: list[Message], now: float) -> None:
        """Makes these jobs all that the subscriber wants, unless it has already sent a later `sequence`."""
        subscriber = self.subscribers.setdefault(name, Subscriber())
        if sequence < subscriber.sequence:
            return
        if sequence > subscriber.sequence:
            subscriber.sequence = sequence
            subscriber.finished.clear()
            subscriber.failure = None
            subscriber.ahead = 0
        subscriber.last_seen = now
        subscriber.has_news = False
        wanted = {message["key"]: message for message in messages}
        self._unsubscribe(subscriber, subscriber.wanted - wanted.keys())
        if len(self.jobs.keys() | wanted.keys()) > MAX_QUEUE:
            subscriber.failure = f"The server is busy: its queue is at the limit of {MAX_QUEUE} jobs. Try again soon."
        elif any(subscriber.finished[key] > _MOST_REPEATS for key in wanted):
            subscriber.failure = "Results leave the cache before they can be shown. Raise STOKER_CACHE_SIZE."
        if subscriber.failure:
            self._unsubscribe(subscriber, set(subscriber.wanted))
            return
        for key, message in wanted.items():
            self.jobs.setdefault(key, ScheduledJob(message, now)).subscribers.add(subscriber)
            subscriber.wanted.add(key)

    def end(self, key: str, failure: str | None = None) -> None:
        for subscriber in self.jobs.pop(key).subscribers:
            subscriber.wanted.discard(key)
            subscriber.finished[key] += 1
            subscriber.has_news = True
            subscriber.failure = subscriber.failure or failure

    def died(self, key: str, now: float) -> None:
        """One death may be chance, and the job runs again. Two are reported."""
        job = self.jobs[key]
        job.deaths += 1
        job.become("queued", now)
        job.progress = 0.0
        if job.deaths > 1:
            self.end(key, "The job was stopped before it finished, perhaps for lack of memory.")

    def schedule(self, now: float) -> None:
        """Drops what nobody wants, and sets each job's state. At most `max_jobs` run, and as many are paused."""
        for name, subscriber in list(self.subscribers.items()):
            if now - subscriber.last_seen > LEASE_SECONDS:
                self._unsubscribe(subscriber, set(subscriber.wanted))
                del self.subscribers[name]
        while waiting := self._in_state("queued", "paused"):
            running = self._in_state("running")
            has_room = len(running) < self.max_jobs
            chosen = self._most_overdue(waiting, now) if has_room else self._preempt(waiting, running, now)
            if chosen is None:
                return
            has_waited = chosen.state == "paused" or chosen.due(now) <= now
            chosen.slice_ends = now + TIME_SLICE_SECONDS * has_waited
            chosen.become("running", now)
            for subscriber in chosen.subscribers:
                subscriber.last_served = now

    def report(self, name: str, sequence: int, now: float) -> Report:
        subscriber = self.subscribers.get(name)
        if subscriber is None or sequence < subscriber.sequence:
            return {"state": "superseded"}
        subscriber.ahead = 0
        if subscriber.failure:
            return {"state": "failed", "message": subscriber.failure}
        if subscriber.has_news or not subscriber.wanted:
            return {"state": "finished"}
        mine = [self.jobs[key] for key in subscriber.wanted]
        progress = sum(job.progress for job in mine)
        if any(job.state == "running" for job in mine):
            return {"state": "running", "progress": progress}
        first = min(job.due(now) for job in mine)
        others = [job for job in self.jobs.values() if subscriber not in job.subscribers]
        subscriber.ahead = sum(job.state == "running" or job.due(now) < first for job in others)
        return {"state": "waiting", "progress": progress, "ahead": subscriber.ahead}

    def patience(self, name: str) -> float:
        """How many times longer than usual a subscriber can wait for a report with no news.

        A crowd that asked at the usual pace would take the processors from the jobs that it waits for.
        """
        return min(max(self.subscribers[name].ahead / self.max_jobs, 1), _MOST_PATIENCE)

    def is_crowded(self) -> bool:
        return sum(bool(subscriber.wanted) for subscriber in self.subscribers.values()) > CROWD

    def has_news(self, name: str, sequence: int) -> bool:
        subscriber = self.subscribers.get(name)
        return not subscriber or sequence < subscriber.sequence or subscriber.has_news or not subscriber.wanted

    def _most_overdue(self, waiting: list[ScheduledJob], now: float) -> ScheduledJob:
        """But a paused job holds memory, so it goes before its equals."""
        first = min(waiting, key=lambda job: job.due(now))
        paused = (job for job in waiting if job.state == "paused" and job.priority(now) <= first.priority(now))
        return next(paused, first)

    def _preempt(self, waiting: list[ScheduledJob], running: list[ScheduledJob], now: float) -> ScheduledJob | None:
        """Pauses the least urgent running job for a more urgent one, and returns that."""
        urgent = min(waiting, key=lambda job: (job.priority(now), job.due(now)))
        pausable = [job for job in running if now >= job.slice_ends]
        yielding = max(pausable, key=lambda job: job.priority(now), default=None)
        paused = len(self._in_state("paused")) - (urgent.state == "paused")
        if not yielding or yielding.priority(now) <= urgent.priority(now) or paused >= self.max_jobs:
            return None
        yielding.become("paused", now)
        return urgent

    def _in_state(self, *states: State) -> list[ScheduledJob]:
        return [job for job in self.jobs.values() if job.state in states]

    def _unsubscribe(self, subscriber: Subscriber, keys: set[str]) -> None:
        subscriber.wanted -= keys
        for key in keys:
            self.jobs[key].subscribers.discard(subscriber)
            if not self.jobs[key].subscribers:
                del self.jobs[key]
