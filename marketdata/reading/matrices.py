"""Tables with a column for each hour."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from marketdata.reading.columns import mostly
from marketdata.reading.grid import refuse_vast
from marketdata.reading.hours import parse_time_of_day
from marketdata.reading.numbers import is_number

HOUR_COLUMN = "Hour of the day"
PRICE_COLUMN = "Price"
_GROUP_COLUMN = "Heading of the column"
_FEWEST_HOURS = 20
# Five-minute periods on a 25-hour day.
_MOST_PERIODS = 300


def hour_label(text: str) -> str | None:
    """The hour that a heading gives, without a unit or remark in brackets."""
    label = text.partition(" [")[0].partition(" (")[0]
    time = parse_time_of_day(label)
    return label if time and (time.kind != "number" or time.value <= _MOST_PERIODS) else None


def are_hours(texts: Iterable[str]) -> bool:
    """Whether they run through a day from its start, as numbered nodes would not."""
    times = [time for text in texts if (time := parse_time_of_day(hour_label(text) or ""))]
    return len(times) >= _FEWEST_HOURS and any(time.kind != "number" or time.value <= 1 for time in times)


def stack_hours(cells: pd.DataFrame, headings: dict[str, tuple[str, ...]]) -> pd.DataFrame:
    """The same prices with a row for each hour. Other tables pass through."""
    labels = {name: label for name, parts in headings.items() for part in parts[::-1] if (label := hour_label(part))}
    if not are_hours(labels.values()):
        return cells
    # Daily figures beside the hours (mean, peak, base) have no place in an hourly table.
    first_hour = list(cells.columns).index(next(iter(labels)))
    after = [name for name in cells.columns[first_hour:] if name not in labels]
    kept = [*cells.columns[:first_hour], *(name for name in after if not mostly(cells[name], is_number))]
    refuse_vast(len(cells) * len(labels), len(kept) + 3)
    stacked = cells[kept].iloc[np.repeat(np.arange(len(cells)), len(labels))].copy()
    stacked[HOUR_COLUMN] = np.tile(np.array(list(labels.values()), dtype=object), len(cells))
    groups = [" ".join(part for part in headings[name] if hour_label(part) != label) for name, label in labels.items()]
    if len(set(groups)) > 1 and 2 * len(set(labels.values())) <= len(labels):
        # Each hour has several columns, as under a row of zones.
        stacked[_GROUP_COLUMN] = np.tile(np.array(groups, dtype=object), len(cells))
    stacked[PRICE_COLUMN] = cells[list(labels)].to_numpy().ravel()
    return stacked.astype(object)
