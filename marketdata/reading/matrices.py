"""Tables with a row for each day and a column for each hour."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from marketdata.reading.columns import mostly
from marketdata.reading.grid import refuse_vast
from marketdata.reading.hours import parse_time_of_day
from marketdata.reading.numbers import is_number

HOUR_COLUMN, PRICE_COLUMN = "Hour of the day", "Price"
_FEWEST_HOURS = 20


def _hour_label(name: str) -> str | None:
    """The hour that a column's name gives, without the number that tells a repeated name apart."""
    label = name.partition(" [")[0].partition(" (")[0]
    time = parse_time_of_day(label)
    return label if time and (time.kind != "number" or time.value <= 300) else None


def are_hours(names: Iterable[str]) -> bool:
    """Whether the names run through a day from its start, as numbered nodes would not."""
    times = [time for name in names if (time := parse_time_of_day(_hour_label(name) or ""))]
    return len(times) >= _FEWEST_HOURS and any(time.kind != "number" or time.value <= 1 for time in times)


def stack_hours(cells: pd.DataFrame) -> pd.DataFrame:
    """The same prices with a row for each hour. Other tables pass through."""
    if not are_hours(cells.columns):
        return cells
    labels = {name: label for name in cells.columns if (label := _hour_label(name))}
    # Daily figures beside the hours (mean, peak, base) have no place in an hourly table.
    first_hour = list(cells.columns).index(next(iter(labels)))
    after = [name for name in cells.columns[first_hour:] if name not in labels]
    kept = [*cells.columns[:first_hour], *(name for name in after if not mostly(cells[name], is_number))]
    refuse_vast(len(cells) * len(labels), len(kept) + 2)
    stacked = cells[kept].iloc[np.repeat(np.arange(len(cells)), len(labels))].copy()
    stacked[HOUR_COLUMN] = np.tile(np.array(list(labels.values()), dtype=object), len(cells))
    stacked[PRICE_COLUMN] = cells[list(labels)].to_numpy().ravel()
    return stacked.astype(object)
