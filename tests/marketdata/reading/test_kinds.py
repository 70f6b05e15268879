import pytest
from hypothesis import given
from hypothesis import strategies as st

from marketdata.reading import Question
from tests.marketdata.reading.files import question, read, stamped, table, workbook


def marked(name, marks):
    """Hour n has the price n + 0.5."""
    return table(f"Time,Price,{name}", (f"2024-01-15 {hour:02}:00,{hour}.5,{mark}" for hour, mark in enumerate(marks)))


@pytest.mark.parametrize(
    ("name", "marks", "choices"),
    [
        ("Type", ["ACTUAL"] * 4 + ["FORECAST"] * 2, ("ACTUAL", "FORECAST")),
        ("Art", ["Ist"] * 4 + ["Plan"] * 2, ("Ist", "Plan")),
        ("種別", ["実績"] * 4 + ["見込"] * 2, ("実績", "見込")),
        ("Is forecast", [0] * 4 + [1] * 2, ("Is forecast 0", "Is forecast 1")),
        ("Mark", [""] * 4 + ["F"] * 2, ("Mark (blank)", "Mark F")),
        ("Remark", ["", "estimated", "", "", "estimated", ""], ("Remark (blank)", "estimated")),
        ("Price type", ["DA", "RT", "DA", "DA", "RT", "DA"], ("DA", "RT")),
    ],
)
def test_rows_of_different_kinds_are_not_blended_unasked(name, marks, choices):
    content = marked(name, marks)
    assert question(content).choices == (*choices, "All rows")
    first_kind = [hour + 0.5 for hour, mark in enumerate(marks) if mark == marks[0]]
    assert read(content, series=choices[0]).prices.tolist() == first_kind
    assert len(read(content, series="All rows").prices) == 6


def test_kinds_are_told_apart_within_each_zone():
    rows = (
        f"2024-01-1{day},{zone},{'Actual' if day < 7 else 'Forecast'},{day + extra}"
        for day in (5, 6, 7)
        for zone, extra in (("North", 0), ("South", 10))
    )
    content = table("Date,Zone,Type,Price", rows)
    assert len(question(content, series="South").choices) == 3
    assert read(content, series="South actual").prices.tolist() == [15, 16]


def test_a_sheet_of_forecasts_does_not_continue_one_of_prices():
    sheets = {name: [["Date", "Price"], [f"2024-01-{day}", day]] for name, day in (("Past", 15), ("Forecast", 16))}
    assert question(workbook(sheets)).choices[:2] == ("Past", "Forecast")


@pytest.mark.parametrize(
    ("name", "marks"),
    [
        ("Block", ["Off-peak"] * 3 + ["Peak"] * 3),
        ("Day type", ["Weekday"] * 3 + ["Holiday"] * 3),
        ("Is peak", "NNNYYY"),
        ("Label", ["Jan"] * 3 + ["Feb"] * 3),
    ],
)
def test_labels_of_the_time_are_no_kinds(name, marks):
    series = read(marked(name, marks))
    assert len(series.prices) == 6
    assert not any(name in note for note in series.notes)


def test_any_other_mark_on_the_rows_is_named():
    series = read(marked("Quality", "LALLAL"))
    assert len(series.prices) == 6
    assert any("“Quality” marks rows as “L” (4), “A” (2)" in note for note in series.notes)


@given(st.lists(st.sampled_from(["Alpha", "Beta"]), min_size=4, max_size=12).filter(lambda marks: len(set(marks)) > 1))
def test_rows_of_two_kinds_in_any_order_are_asked_about_or_named(marks):
    try:
        said = " ".join(read(marked("Anything", marks)).notes)
    except Question as asked:
        said = str(asked)
    assert "Alpha" in said
    assert "Beta" in said


def test_a_footer_is_no_kind():
    assert len(read(marked("Type", ["Spot"] * 6) + "Mean,3,All\n").prices) == 6


def test_a_product_s_price_belongs_to_its_delivery_day():
    rows = (
        f"2024-01-{day},{product},{last},{first},{day + extra}"
        for day in (15, 16, 17)
        for product, first, last, extra in (
            ("DayAhead", f"2024-01-{day + 1}", f"2024-01-{day + 1}", 0),
            ("MonthAhead", "2024-02-01", "2024-02-29", 0.5),
        )
    )
    content = table("Trading day,Product,Last Day Delivery,First Day Delivery,Price", rows)
    assert question(content).choices == ("DayAhead", "MonthAhead", "All rows")
    day_ahead = stamped(read(content, series="DayAhead"))
    assert day_ahead == {"2024-01-16 00:00": 15, "2024-01-17 00:00": 16, "2024-01-18 00:00": 17}
    assert read(content, series="MonthAhead", time_columns="Trading day").prices.tolist() == [15.5, 16.5, 17.5]


def test_a_product_is_named_without_its_delivery_period():
    rows = [f"{name} M0{month}-24,2024-0{month}-01,{month}" for name in ("Base", "Peak") for month in (4, 5, 6)]
    content = table("Product,Delivery start,Price", [*rows, "Base Q3-24,2024-07-01,9"])
    assert question(content).choices == ("Base", "Peak", "Base Q")
    assert read(content, series="Base").prices.tolist() == [4, 5, 6]


def test_a_second_date_can_name_the_series():
    rows = (f"2024-01-{day},2024-0{month}-01,{month}" for day in (15, 16, 17) for month in (2, 3))
    assert read(table("Date,Expiry,Price", rows), series="2024-03-01").prices.tolist() == [3, 3, 3]


def test_a_label_in_another_case_or_padded_is_the_same_label():
    zones = ["north", "North", "North\0\0", "South"]
    content = table("Date,Zone,Price", (f"2024-01-{15 + n},{zone},{n + 1}" for n, zone in enumerate(zones)))
    assert read(content, series="North").prices.tolist() == [1, 2, 3]


def test_the_day_of_delivery_is_found_among_a_spreadsheet_s_serial_days():
    rows = (f"{45306 + n},{45307 + n},{45307 + n},{n + 1}" for n in range(3))
    series = read(table("Trading day,Last Day Delivery,First Day Delivery,Index (EUR/MWh)", rows))
    assert stamped(series) == {"2024-01-16 00:00": 1, "2024-01-17 00:00": 2, "2024-01-18 00:00": 3}
