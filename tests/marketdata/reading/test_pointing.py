"""Where the user points, the reader follows."""

import pytest

from marketdata.reading import PriceReader, ReadOptions
from solver.errors import InputError
from tests.marketdata.reading.files import read, stamped, workbook

TWO_TABLES = """\
Daily report

Date,North
2024-01-15,1
2024-01-16,2

Published,Date,Zone,Quality,X,Y
2024-02-01,2024-01-17,N,good,30,7
2024-02-02,2024-01-18,N,poor,31,8
2024-02-03,2024-01-19,S,good,32,9
2024-02-04,2024-01-20,W,good,33,6
"""


def test_the_header_row_chooses_a_table():
    assert read(TWO_TABLES, header_row=3).prices.tolist() == [1, 2]


@pytest.mark.parametrize(("times", "price"), [("Published", "Y"), ("1", "6"), ("publ", "y")])
def test_columns_by_name_by_number_or_by_a_part_of_the_name(times, price):
    series = read(TWO_TABLES, header_row=7, time_columns=times, price_column=price, where="Zone=N")
    assert stamped(series) == {"2024-02-01 00:00": 7, "2024-02-02 00:00": 8}


@pytest.mark.parametrize(
    ("where", "prices"), [("Zone=N", [30, 31]), ("zone = n|e; Quality!=poor", [30]), ("3=W", [33])]
)
def test_a_row_filter_keeps_some_rows(where, prices):
    assert read(TWO_TABLES, header_row=7, price_column="X", where=where).prices.tolist() == prices


def test_columns_whose_names_say_nothing():
    content = "a,b,c\n" + "".join(f"{7 * n},45306,{n + 1}\n" for n in range(3))
    series = read(content, time_columns="b,c", price_column="a")
    assert stamped(series) == {"2024-01-15 00:00": 0, "2024-01-15 01:00": 7, "2024-01-15 02:00": 14}


def test_a_sheet():
    content = workbook({name: [["Date", "Price"], ["2024-01-15", n]] for n, name in enumerate(["Old", "New"], 1)})
    assert read(content, sheet="new").prices.tolist() == [2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"price_column": "Z9"}, "No column is “Z9”: there are “Published”, “Date”"),
        ({"price_column": "Date"}, "“Date” holds the time"),
        ({"price_column": "Quality"}, "The price cannot be read"),
        ({"time_columns": "Zone"}, "No dates can be read in “Zone”"),
        ({"where": "Zone"}, "not a condition such as Type=Actual"),
        ({"where": "Zone=E"}, "No row has “Zone=E”: there are “N”, “S”, “W”"),
        ({"date": "2024-01-01"}, "dates of their own"),
        ({"sheet": "May"}, "has no sheets"),
        ({"header_row": 99}, "no row 99"),
    ],
)
def test_pointing_at_the_wrong_thing_says_what_is_there(options, message):
    with pytest.raises(InputError, match=message):
        read(TWO_TABLES, **{"header_row": 7, "where": "Zone=N"} | options)


def test_the_preview_numbers_rows_and_columns_as_the_options_do():
    reader = PriceReader(TWO_TABLES.encode(), options=ReadOptions(header_row=7, price_column="Y", where="Zone=N"))
    reader.read()
    preview = reader.preview()
    assert (preview.header_lines, preview.time_columns, preview.price_column) == ((7,), (2,), 6)
    assert preview.rows[preview.lines.index(8)] == ("2024-02-01", "2024-01-17", "N", "good", "30", "7")


def test_a_refused_file_still_has_a_preview():
    reader = PriceReader(TWO_TABLES.encode())
    with pytest.raises(InputError, match="set the header row"):
        reader.read()
    assert {1, 3, 7} <= set(reader.preview().lines)
