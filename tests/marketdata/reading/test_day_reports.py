from datetime import date

import pytest

from tests.marketdata.reading.files import archive, assert_counts_through, local_times, question, read, table, workbook

ZONE = "Europe/Madrid"


def down(title, hours=24, first=0):
    rows = [f"{n + 1};{30000 + 7 * n};{first + n},5" for n in range(hours)]
    return table(f"{title}\n\nHour;Volume (MWh);Price (EUR/MWh)", rows)


def across(title, hours=24):
    prices = "Price (EUR/MWh)" + "".join(f";{n},5" for n in range(hours))
    volumes = "Bought (MWh)" + "".join(f";{30000 + 7 * n}" for n in range(hours))
    return table(f"{title}\n" + "".join(f";{n + 1}" for n in range(hours)), [volumes, prices])


@pytest.mark.parametrize("layout", [down, across])
@pytest.mark.parametrize("day", ["2024-03-14", "2024-03-31", "2024-10-27"])
def test_a_day_of_any_length_with_its_date_in_the_title(layout, day):
    times = local_times(day, 1, ZONE)
    series = read(layout(f"An exchange;Issued 13/02/2024 - 13:00;;{times[0]:%d/%m/%Y}", len(times)), timezone=ZONE)
    assert_counts_through(series, times)
    assert series.unit == "EUR/MWh"


@pytest.mark.parametrize(
    "title",
    [
        "Auction results for 14.03.2024",
        "Prices, Thursday, 14 March 2024",
        "Prices of March 14, 2024",
        "Trading date;13.03.2024;Delivery date;14.03.2024",
        "Date;2024-03-14;Version;2",
        "Report 20240314\nPrinted 2024-03-15",
        "2024年3月14日",
        "Day-ahead auction 14.03.2024",
        "Fecha: 14/mar/2024",
    ],
)
def test_ways_to_give_the_date(title):
    assert_counts_through(read(down(title), timezone=ZONE), local_times("2024-03-14", 1, ZONE))


@pytest.mark.parametrize(
    ("title", "choices"),
    [
        ("Results", ()),
        ("Auction date: 13.03.2024", ("13.03.2024",)),
        ("Issued 13.03.2024", ("13.03.2024",)),
        ("13.03.2024 14.03.2024", ("14.03.2024", "13.03.2024")),
    ],
)
def test_a_date_in_doubt_is_asked(title, choices):
    asked = question(down(title))
    assert (asked.option, asked.choices) == ("date", choices)
    assert_counts_through(read(down(title), date="2024-03-14", timezone=ZONE), local_times("2024-03-14", 1, ZONE))


def test_an_archive_of_days_that_only_the_files_names_date():
    content = archive({f"prices_202403{14 + n}.csv": down("Results", first=24 * n) for n in range(3)})
    assert_counts_through(read(content, timezone=ZONE), local_times("2024-03-14", 3, ZONE))


def test_summaries_above_and_below_the_hours():
    above = [["Delivery day", date(2024, 3, 14)], ["Index", "EUR/MWh"], ["Base", 12], [], ["Hour", "Price"]]
    below = [[name, 9] for name in ("Base", "Peak", "Off-peak", "Min", "Max", "Median", "Mean")]
    content = workbook({"Results": [*above, *([n + 1, n + 0.5] for n in range(24)), *below]})
    assert_counts_through(read(content, timezone=ZONE), local_times("2024-03-14", 1, ZONE))


def test_a_row_of_volumes_is_not_taken_for_the_price():
    only_volumes = across("14.03.2024").rpartition("Price")[0]
    assert "looks like a quantity" in str(question(only_volumes))


def test_a_title_s_commas_do_not_part_a_short_table():
    hours = range(1, 25)
    rows = [["Hours", *(f"H{hour}" for hour in hours)], ["Price", *(f"{hour - 1},5" for hour in hours)]]
    content = "\n".join(["Results, Thursday, 14 March 2024", *map(";".join, rows)])
    assert_counts_through(read(content, timezone=ZONE), local_times("2024-03-14", 1, ZONE))
