"""Places wall-clock times in a time zone, through its 23- and 25-hour days.

Publishers label those days in three ways: by the clock at each interval's start, by the clock at its end, or
by counting periods from midnight. Each day takes the way that leaves the fewest rows without a time of
their own.
"""

from datetime import tzinfo

import numpy as np
import pandas as pd

from marketdata.reading.steps import DAY, minutes


def _second_run(times: pd.DataFrame, wall: pd.Series) -> np.ndarray:
    """Whether each row, if the clock shows its time twice, belongs to the second showing."""
    newest_first = np.sign(np.diff(wall.to_numpy()).astype(np.int64)).sum() < 0
    rows = times.assign(wall=wall).iloc[:: -1 if newest_first else 1]
    same_time = rows.groupby("wall")["price"]
    # Where downloads overlap, each showing may itself be there twice.
    second = (same_time.cumcount() > 0).where(
        same_time.transform("size") <= 2, rows["price"] != same_time.transform("first")
    )
    flags = rows.sort_values("wall", kind="stable").groupby("day")["flag"]
    flagged = rows["flag"] != flags.transform("first").reindex(rows.index)
    second = flagged.where(flagged.groupby(rows["day"]).transform("any"), second)
    return second.reindex(times.index).to_numpy(dtype=bool)


def _by_clock(times: pd.DataFrame, zone: tzinfo, lead: np.ndarray) -> pd.Series:
    wall = times["wall"] + lead
    placed = wall.dt.tz_localize(zone, ambiguous=~_second_run(times, wall), nonexistent="NaT")
    return (placed - lead).mask(times["counted"] & (times["minute"] >= DAY))


def _by_count(times: pd.DataFrame, zone: tzinfo) -> pd.Series:
    first_showing = np.ones(len(times), dtype=bool)
    midnight = times["day"].dt.tz_localize(zone, ambiguous=first_showing, nonexistent="shift_forward")
    placed = midnight + (times["wall"] - times["day"])
    return placed.where(times["counted"] & (placed.dt.tz_localize(None).dt.normalize() == times["day"]))


def misfits(placed: pd.Series) -> pd.Series:
    return placed.isna() | placed.duplicated()


def place(times: pd.DataFrame, zone: tzinfo) -> pd.Series:
    """The instant of each row of wall times with its price; NaT where the zone has no such time."""
    best = _by_clock(times, zone, minutes(0))
    if not misfits(best).any():
        return best
    by_end = _by_clock(times, zone, minutes(times["ended_after"].to_numpy(dtype=int)))
    for other in (_by_count(times, zone), by_end):
        gain = (misfits(best).astype(int) - misfits(other)).groupby(times["day"]).transform("sum")
        best = best.mask(gain > 0, other)
    return best
