"""Days that do not start at midnight, such as a gas day from 06:00 or Britain's auction day from 23:00."""

import numpy as np
import pandas as pd

from marketdata.reading.report import Report
from marketdata.reading.steps import DAY, HOUR

_NOON = 12 * HOUR


def past_midnight(times: pd.DataFrame, report: Report) -> pd.DataFrame:
    """Moves rows to their calendar day, if each date's times run on through midnight. Others pass through."""
    minute = times["minute"]
    run = times["day"].ne(times["day"].shift()).cumsum()
    change = minute.groupby(run).diff()
    wraps = (change < -_NOON).groupby(run)
    first, last = (minute.groupby(run).transform(end) for end in ("first", "last"))
    # Rows that run backwards fall at every step, and a repeated hour only a little.
    rising = (change > 0).groupby(run).transform("mean") > 0.5
    through = (wraps.transform("sum") == 1) & (last < first) & rising
    if through.mean() <= 0.5:
        return times

    after = through & (wraps.cumsum() > 0)
    if minute[after].max() == 0 and first[through].max() <= HOUR:
        # A lone 00:00 that closes the day's rows is that day's 24:00.
        return times.assign(minute=minute.mask(after, DAY))
    start = int(first[through].mode().iloc[0])
    # The date is that of the day on which most of its hours fall.
    moved, days, side = (through & ~after, -1, "before") if start > _NOON else (after, 1, "after")
    report.note(
        f"Each date's rows start at {start // HOUR:02}:{start % HOUR:02}, "
        f"so those {side} midnight are read as of the day {side}."
    )
    return times.assign(day=times["day"].mask(moved, times["day"] + np.timedelta64(days, "D")))
