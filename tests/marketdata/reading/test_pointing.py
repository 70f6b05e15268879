import pytest

from marketdata.reading import PriceReader, ReadOptions
from solver.errors import InputError
from tests.marketdata.reading.files import question, read, stamped, table, workbook

OPAQUE = """\
Run,2024-01-01,7
Run,2024-01-02,8

k,q,x,y,z,st
45306,3,9,50.5,a,ok
45306,4,9,51.5,a,test
45306,3,8,60.5,b,ok
45306,4,8,61.5,b,ok
"""
POINTED = {"header_row": 4, "time_columns": "k, q", "price_column": "y"}


@pytest.mark.parametrize("columns", [{}, {"time_columns": "1,2", "price_column": "4"}])
def test_a_file_that_no_guess_would_read(columns):
    series = read(OPAQUE, **POINTED | columns, where="z=B")
    assert stamped(series) == {"2024-01-15 02:00": 60.5, "2024-01-15 03:00": 61.5}


@pytest.mark.parametrize(("where", "prices"), [("z=a; st!=test", [50.5]), ("3 = 8 | 7", [60.5, 61.5])])
def test_row_filters(where, prices):
    assert read(OPAQUE, **POINTED, where=where).prices.tolist() == prices


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"time_columns": "when"}, "No column is “when”: there are “k”, “q”"),
        ({"time_columns": "z"}, "No dates can be read in “z”"),
        ({"time_columns": "k,z"}, "“z” adds no hour"),
        ({"price_column": "9"}, "No column is “9”"),
        ({"price_column": "k"}, "“k” holds the time"),
        ({"price_column": "z", "where": "x=8"}, "price cannot be read"),
        ({"where": "z=c"}, "No row has “z=c”: there are “a”, “b”"),
        ({"where": "z"}, "not a condition"),
        ({"header_row": 99}, "no row 99"),
        ({"date": "soon", "time_columns": "q"}, "“soon” is not a day"),
        ({"sheet": "Data"}, "has no sheets"),
    ],
)
def test_pointing_at_the_wrong_thing_says_so(wrong, message):
    with pytest.raises(InputError, match=message):
        read(OPAQUE, **POINTED | wrong)


def test_a_date_does_not_overrule_the_rows_own():
    with pytest.raises(InputError, match="dates of their own"):
        read("Date,Hour,Price\n2024-01-15,1,5\n2024-01-16,1,6\n", date="2024-02-01")


def test_part_of_a_day_with_no_header_or_date():
    series = read("08:00,5\n09:00,6\n", header_row=0, date="2024-01-15")
    assert stamped(series) == {"2024-01-15 08:00": 5, "2024-01-15 09:00": 6}


@pytest.mark.parametrize(("header_row", "prices"), [(1, [1, 2]), (4, [30, 2])])
def test_either_of_two_tables_in_one_sheet(header_row, prices):
    content = "Date,North\n2024-01-15,1\n2024-01-16,2\nDate,South\n2024-01-15,30\n2024-01-16,2\n"
    assert read(content, header_row=header_row).prices.tolist() == prices


def test_a_filter_does_not_move_rows_to_another_merged_date():
    rows = ["2024-01-15,1,a,1", ",2,b,2", "2024-01-16,1,a,3", ",2,b,4"]
    series = read(table("Date,Hour,Mark,Price", rows), where="Mark=b")
    assert stamped(series) == {"2024-01-15 01:00": 2, "2024-01-16 01:00": 4}


def test_sheets_by_name_or_part_of_it():
    names = {"DA Jan": 1, "DA Feb": 2, "RT Jan": 3}
    content = workbook({name: [["Date", "Price"], [f"2024-01-1{n}", n]] for name, n in names.items()})
    assert read(content, sheet="da").prices.tolist() == [1, 2]
    assert question(content, sheet="March").choices == tuple(names)


def test_the_preview_shows_how_far_a_failed_reading_came():
    reader = PriceReader(OPAQUE.encode(), options=ReadOptions(header_row=4, time_columns="k,q"))
    with pytest.raises(InputError, match="several series"):
        reader.read()
    preview = reader.preview()
    assert preview.lines == (1, 2, 4, 5, 6, 7, 8)
    assert preview.rows[0] == ("Run", "2024-01-01", "7", "", "", "")
    assert (preview.header_lines, preview.time_columns, preview.price_column) == ((4,), (1, 2), None)
