"""A day's results, with the date only in a title."""

import pytest

from tests.marketdata.reading.files import archive, assert_counts_through, local_times, question, read, table

ZONE = "Europe/Madrid"


def down(title, hours):
    return table(f"{title}\n\nHour,Price (EUR/MWh),Volume (MWh)", [f"{n + 1},{n}.5,{45_000 + n}" for n in range(hours)])


def across(title, hours):
    rows = [
        ";" + "".join(f"{n + 1};" for n in range(hours)),
        "Price (EUR/MWh);" + "".join(f"  {n},50;" for n in range(hours)),
        "Bought (MWh);" + "".join(f"{45_000 + n},0;" for n in range(hours)),
    ]
    return table(f"{title};;;;\n", rows)


@pytest.mark.parametrize("layout", [down, across])
@pytest.mark.parametrize("day", ["2024-03-14", "2024-03-31", "2024-10-27"], ids=["24 hours", "23 hours", "25 hours"])
@pytest.mark.parametrize(
    "title", ["Results for {:%d.%m.%Y}", "Exchange;Issued 13/03/2024 - 13:00;;{:%d/%m/%Y}", "Delivery: {:%d %B %Y}"]
)
def test_the_hours_take_the_title_s_date(layout, day, title):
    times = local_times(day, 1, ZONE)
    series = read(layout(title.format(times[0]), len(times)), timezone=ZONE)
    assert_counts_through(series, times)
    assert series.unit == "EUR/MWh"


@pytest.mark.parametrize("layout", [down, across])
@pytest.mark.parametrize("title", ["Results", "Printed 2024-03-13", "2024-03-13 or 2024-03-14"])
def test_a_missing_or_doubtful_date_is_asked_for(layout, title):
    content = layout(title, 24)
    assert question(content).option == "date"
    assert_counts_through(read(content, date="2024-03-14", timezone=ZONE), local_times("2024-03-14", 1, ZONE))


def test_an_archive_of_days_is_one_series():
    content = archive({f"{day}.csv": down(f"Results for {day}.03.2024", 24) for day in (15, 14)})
    assert read(content, timezone=ZONE).times.tolist() == local_times("2024-03-14", 2, ZONE).tolist()
