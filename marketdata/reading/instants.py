"""Settles which clock a file keeps, and so the instant of each price.

What the rows say (an offset) counts first, then the `clock` option, then what the header says, and last the
market's time zone.
"""

import re
from datetime import UTC, tzinfo
from zoneinfo import ZoneInfo

import pandas as pd

from marketdata.reading.clock_changes import misfits, place
from marketdata.reading.options import Question
from marketdata.reading.report import Report
from marketdata.reading.steps import DAY, HOUR, usual_step
from marketdata.reading.time_columns import TimeColumns
from marketdata.reading.zones import MARKET_ZONES, StatedClock, find_clock, standard_time, zones_showing


def stated_clock(names: list[str], titles: tuple[str, ...]) -> StatedClock | None:
    # A title with a time in it tells when the file was made, on some other clock.
    lines = [title for title in titles if not re.search(r"(?<![+\-\d])\d?\d:\d\d", title)]
    # In prose, "est" and "cet" are words.
    lines = [re.sub(r"\b[A-Za-z][a-z]{2}\b", "", line) for line in lines]
    return next(filter(None, map(find_clock, [*reversed(names), *lines])), None)


def clock_in_every_row(cells: pd.DataFrame, columns: TimeColumns) -> StatedClock | None:
    """A zone that all rows name alike. It counts as a header's would, since "CET" in July means summer time."""
    texts = cells[columns.offset or columns.date[0]].unique()
    clock = find_clock(texts[0].rpartition(" ")[2]) if len(texts) else None
    if not clock or not clock.zone:
        return None
    return clock if len({text.rpartition(" ")[2] for text in texts}) == 1 else None


def _from_offsets(times: pd.DataFrame) -> pd.Series:
    return (times["wall"] - pd.to_timedelta(times["offset"], unit="min")).dt.tz_localize(UTC).dt.as_unit("s")


def _days(times: pd.DataFrame, stated: StatedClock | None, zone: ZoneInfo | None) -> pd.Series:
    """Dates as written, unless they are a market's midnights given in UTC."""
    if stated and stated.fixed is UTC:
        times = times.assign(offset=times["offset"].fillna(0))
    instants = _from_offsets(times)
    if instants.notna().all() and (times["wall"] != times["wall"].dt.normalize()).any():
        for candidate in [zone] if zone else map(ZoneInfo, MARKET_ZONES):
            local = instants.dt.tz_convert(candidate).dt.tz_localize(None)
            if (local == local.dt.normalize()).all():
                return local
    return times["day"]


def _shows_clock_changes(times: pd.DataFrame, zone: ZoneInfo) -> bool:
    """Whether the file skips or repeats an hour where the zone does."""
    local, steady = place(times, zone), place(times, UTC)
    step = pd.Timedelta(minutes=usual_step(pd.DatetimeIndex(times["wall"])))

    def faults(placed: pd.Series) -> int:
        return int(misfits(placed).sum() + (placed.dropna().sort_values().diff() > step).sum())

    return faults(local) < faults(steady)


def _fitting_zones(times: pd.DataFrame) -> list[str]:
    # Clocks change at night on a Sunday, so other days need not be tried in every zone.
    sundays = times[(times["day"].dt.day_of_week == 6) & times["day"].dt.month.isin((3, 4, 9, 10, 11))]
    if sundays.empty:
        return []
    return [name for name in MARKET_ZONES if _shows_clock_changes(sundays, ZoneInfo(name))]


def _without_zone(times: pd.DataFrame, report: Report) -> pd.Series:
    if fitting := _fitting_zones(times):
        question = "The file skips or repeats an hour where clocks change, but names no time zone. Which is it?"
        raise Question("timezone", question, dict.fromkeys([*fitting, *MARKET_ZONES]))
    report.note("The file names no time zone, so its times are kept as written.")
    return place(times, UTC).dt.tz_localize(None)


def _check_daylight_saving(times: pd.DataFrame, placed: pd.Series, zone: ZoneInfo, report: Report) -> None:
    """A price in the hour that spring skips, or no repeated hour in autumn, suggests a steady clock."""
    skipped = times[placed.isna() & (times["price"] != 0) & (times["minute"] < DAY)]
    repeats_an_hour = (times["wall"].duplicated() & ~misfits(placed)).any()
    if repeats_an_hour:
        return
    if len(skipped):
        raise Question(
            "clock",
            f"The file has a price for {skipped['wall'].iloc[0]:%Y-%m-%d %H:%M}, a time that {zone} skips. "
            "Does it keep standard time all year, UTC, or local time with a filler for that hour?",
            ("standard", "utc", "local"),
        )
    if times["wall"].dt.tz_localize(zone, ambiguous="NaT", nonexistent="shift_forward").isna().any():
        report.note(
            f"The file does not repeat the hour that {zone} repeats in autumn. "
            "If it keeps standard time all year, set the clock to standard."
        )


def _file_clock(
    times: pd.DataFrame, stated: StatedClock | None, zone: ZoneInfo | None, clock: str | None
) -> tzinfo | None:
    if clock == "utc":
        return UTC
    if stated and stated.fixed and not clock:
        return stated.zone if stated.zone and _shows_clock_changes(times, stated.zone) else stated.fixed
    local = (stated and stated.zone) or zone
    if clock and not local:
        raise Question("timezone", f"In which time zone is the file's {clock} time?", MARKET_ZONES)
    return standard_time(local, times["day"].iloc[0].year) if local and clock == "standard" else local


def _market_zone(instants: pd.Series, wall: pd.Series, report: Report) -> ZoneInfo:
    known = instants.notna()
    zone = next(zones_showing(pd.DatetimeIndex(instants[known]), wall[known].to_numpy()), ZoneInfo("UTC"))
    report.note(f"Times are shown in {zone}. Set the time zone if the market keeps another.")
    return zone


def find_instants(
    times: pd.DataFrame, stated: StatedClock | None, zone: ZoneInfo | None, clock: str | None, report: Report
) -> pd.Series:
    """For wall times with their prices: instants in the market's zone, or plain days for daily prices."""
    if usual_step(pd.DatetimeIndex(times["wall"])) >= DAY - HOUR and not times["counted"].any():
        return _days(times, stated, zone)
    instants = _from_offsets(times)
    if instants.isna().any():
        file_clock = _file_clock(times, stated, zone, clock)
        if file_clock is None and instants.notna().any():
            raise Question("timezone", "Only some times give their offset from UTC. Which zone is it?", MARKET_ZONES)
        if file_clock is None:
            return _without_zone(times, report)
        placed = place(times, file_clock)
        if isinstance(file_clock, ZoneInfo):
            zone = zone or file_clock
            if clock is None:
                _check_daylight_saving(times, placed, file_clock, report)
        source = f", as the file says ({stated.label})" if stated and not clock else ""
        report.note(f"The file's times are read in {file_clock}{source}.")
        instants = instants.fillna(placed.dt.tz_convert(UTC))
    return instants.dt.tz_convert(zone or _market_zone(instants, times["wall"], report))
