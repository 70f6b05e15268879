import pytest

from solver.errors import InputError
from tests.marketdata.reading.files import assert_counts_through, local_times, read, stamped, table


def test_titles_blank_rows_and_footers():
    series = read("""
        Spot prices in EUR/MWh
        Exported,2024-02-01

        Date,Hub
        2024-01-15,.
        2024-01-17,2

        Date,Hub
        2024-01-16,1
        Total,3
        Source: an exchange
    """)
    assert stamped(series) == {"2024-01-16 00:00": 1, "2024-01-17 00:00": 2}
    assert (series.name, series.unit) == ("Hub", "EUR/MWh")
    assert series.dropped == {"no price": 2, "unreadable time": 1}


def test_a_row_of_units_under_the_header():
    series = read("Date,Volume,Spot\n,MWh,EUR/MWh\n2024-01-15,900,1\n2024-01-16,800,2\n")
    assert (series.prices.tolist(), series.unit) == ([1, 2], "EUR/MWh")


def test_group_names_over_the_header():
    content = ",North,,South,\nDate,Price,Volume,Price,Volume\n2024-01-15,1,70,3,90\n2024-01-16,2,80,4,95\n"
    series = read(content, series="South")
    assert series.available == ("North Price", "South Price")
    assert series.prices.tolist() == [3, 4]


def test_no_header_and_a_date_in_three_columns():
    times = local_times("2024-10-27", 1, "Europe/Madrid")
    rows = [f"2024;10;27;{n + 1};99;{n}.5;" for n in range(25)]
    series = read(table("MARGINAL;", [*rows, "*"]), series="Column 6", timezone="Europe/Madrid")
    assert_counts_through(series, times)


def test_a_second_table_with_other_columns_is_refused():
    with pytest.raises(InputError, match="Row 4 starts a second table"):
        read("Date,North\n2024-01-15,1\n2024-01-16,2\nDate,South\n2024-01-17,30\n")


@pytest.mark.parametrize(
    "spell", ["{end}", "HE {end}", "Hour{end}", "Uur {end}", "{end:02}시", "{start:02}:00", "{start:02}-{end:02}"]
)
def test_days_down_and_hours_across(spell):
    header = ",".join(spell.format(start=hour, end=hour + 1) for hour in range(24))
    rows = [f"2024-01-{15 + day}," + "".join(f"{24 * day + n}.5," for n in range(24)) + "99" for day in (1, 0)]
    series = read(table(f"Date,{header},Average", rows), timezone="UTC")
    assert_counts_through(series, local_times("2024-01-15", 2, "UTC"))


def test_hours_across_with_a_column_for_the_repeated_hour():
    header = ",".join(f"Hour {hour}" for hour in (1, 2, "3A", "3B", *range(4, 25)))
    usual = [f"{n}.5" for n in range(24)]
    usual.insert(3, "")
    rows = ["26/10/2024," + ",".join(usual), "27/10/2024," + ",".join(f"{n}.5" for n in range(24, 49))]
    series = read(table(f"Delivery day,{header}", rows), timezone="Europe/Berlin")
    assert_counts_through(series, local_times("2024-10-26", 2, "Europe/Berlin"))


def test_hours_down_and_days_across():
    rows = [f"{hour:02} - {hour + 1:02};{24 + hour},5;{hour},5" for hour in range(24)]
    series = read(table("EUR/MWh;16-01-2024;15-01-2024", [*rows, "Max;99;99"]), timezone="UTC")
    assert_counts_through(series, local_times("2024-01-15", 2, "UTC"))


def test_one_day_with_its_date_in_the_title():
    header = "Day-ahead report\n01/15/2024\n\nNode,Value," + ",".join(f"HE {n + 1}" for n in range(24))
    rows = ["A.HUB,MCC" + ",9" * 24, "A.HUB,LMP," + ",".join(f"{n}.5" for n in range(24))]
    assert_counts_through(read(table(header, rows), timezone="UTC"), local_times("2024-01-15", 1, "UTC"))


def test_many_numbered_nodes_are_not_hours():
    header = ",".join(f"{node}" for node in range(101, 131))
    content = table(f"Date,{header}", [f"2024-01-{day}," + ",".join(map(str, range(30))) for day in (15, 16)])
    assert read(content, series="103").prices.tolist() == [2, 2]


@pytest.mark.parametrize(
    "header",
    [
        ",North,South\n,EUR/MWh,EUR/MWh\nDate,Price,Price",
        "Name,North,South\nUnit,[€/MWh],[€/MWh]\nCode,N01,S01",
        ",Load,Spot\n,MW,EUR/MWh\nDate,North,South",
        "Date,North,South\nEUR/MWh,,\n,Index,Index",
        "Prices\n,EUR/MWh,\nDate,South-West,South",
        "region,North,South\nsource,x,x\nweb,y,y\nunit,EUR/MWh,EUR/MWh\ndate,,",
    ],
)
def test_a_unit_between_two_header_rows(header):
    series = read(table(header, ["2024-01-15,7,1", "2024-01-16,8,2"]), series="South")
    assert (series.prices.tolist(), series.unit) == ([1, 2], "EUR/MWh")


@pytest.mark.parametrize("month", ["202401", "Jan 2024", "2024-01"])
@pytest.mark.parametrize("pointed", [{}, {"time_columns": "1,2,3"}])
def test_a_month_beside_its_day(month, pointed):
    rows = (f"{month};{15 + n // 24};{n % 24};{n}.5" for n in range(48))
    series = read(table("Month;Day;Hour;Price", rows), timezone="UTC", **pointed)
    assert_counts_through(series, local_times("2024-01-15", 2, "UTC"))


def test_a_day_beside_whole_dates_changes_nothing():
    assert stamped(read("Date,Day,Price\n2024-01-31,3,5\n2024-02-01,4,6\n")) == {
        "2024-01-31 00:00": 5,
        "2024-02-01 00:00": 6,
    }
