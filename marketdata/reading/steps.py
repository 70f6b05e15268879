"""The step between prices, and the gaps where steps are missing. Lengths are in minutes."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

HOUR = 60
DAY = 24 * HOUR
LONGEST_DAY = 25 * HOUR
MONTH = 30 * DAY

LONGEST_HELD_GAP = 6 * HOUR

_LONG_WEEKEND = pd.Timedelta(days=4)
_SHORTEST_RUN = 12


class Gap(NamedTuple):
    """A stretch without prices, from `start` up to but not including `end`."""

    start: pd.Timestamp
    end: pd.Timestamp

    @property
    def hours(self) -> float:
        return (self.end - self.start) / pd.Timedelta(hours=1)


def minutes(lengths: np.ndarray | int) -> np.ndarray:
    return np.asarray(lengths).astype("timedelta64[m]")


def _distances(times: pd.DatetimeIndex) -> np.ndarray:
    return np.diff(times.to_numpy(dtype="datetime64[s]")) // np.timedelta64(1, "m")


def usual_step(times: pd.DatetimeIndex) -> int:
    """The commonest distance between neighbouring times, in any order; a day for a single time."""
    distances = _distances(times.unique().sort_values())
    if not len(distances):
        return DAY
    distances[(distances >= 28 * DAY) & (distances <= 31 * DAY)] = MONTH
    lengths, counts = np.unique(distances, return_counts=True)
    step = int(lengths[counts.argmax()])
    if step < HOUR and HOUR % step:
        # Such as 45 minutes, where quarter-hours that repeat the last price are left out.
        return math.gcd(step, HOUR)
    # Weekends and holidays can outnumber the single days in a short daily series.
    return DAY if DAY < step < 7 * DAY else step


def steps_in_use(times: pd.DatetimeIndex) -> list[int]:
    """The usual step, and any other up to an hour that lasts: markets do change their step."""
    distances = _distances(times.unique().sort_values())
    starts = np.flatnonzero(np.diff(distances, prepend=-1))
    lasting = distances[starts[np.diff(starts, append=len(distances)) >= _SHORTEST_RUN]]
    return sorted({usual_step(times), *lasting[lasting <= HOUR].tolist()})


def interval_ends(times: pd.DatetimeIndex, step: int) -> pd.DatetimeIndex:
    return times + (pd.DateOffset(months=1) if step == MONTH else pd.Timedelta(minutes=step))


def held_until(starts: pd.DatetimeIndex, step: int, ends: pd.DatetimeIndex | None = None) -> pd.DatetimeIndex:
    """When each price stops holding: at the next price, or at its own end if a long gap follows.

    `ends` are the intervals' own ends, if they are not one step after their starts.
    """
    ends = interval_ends(starts, step) if ends is None else ends
    following = pd.DatetimeIndex(starts[1:].append(ends[-1:]))
    return following.where(following - ends <= pd.Timedelta(minutes=LONGEST_HELD_GAP), ends)


def find_gaps(times: pd.DatetimeIndex, step: int) -> tuple[Gap, ...]:
    """The gaps between sorted times. In prices by the day or longer, a long weekend is no gap."""
    starts, ends = interval_ends(times[:-1], step), times[1:]
    if step >= DAY:
        missing = ends - starts > _LONG_WEEKEND
    else:
        distances = _distances(times)
        repeats = np.diff(distances, prepend=-1) == 0
        steady = (repeats | np.roll(repeats, -1)) & np.isin(distances, steps_in_use(times))
        missing = (distances > step) & ~steady
    return tuple(map(Gap, starts[missing], ends[missing]))
