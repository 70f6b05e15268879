import pytest

from solver.errors import InputError
from tests.marketdata.reading.files import question, read, table


def daily(*cells, separator="\t"):
    rows = (f"2024-01-{day:02}{separator}{cell}" for day, cell in enumerate(cells, 1))
    return table(f"Date{separator}Price", rows)


@pytest.mark.parametrize(
    ("cells", "prices"),
    [
        (["12,5", "1.022,27", "1.022"], [12.5, 1022.27, 1022]),
        (["12.5", "1,022.27", "1,022"], [12.5, 1022.27, 1022]),
        (["1\u00a0022,5", "1 022,5", "1'022.5"], [1022.5] * 3),
        (["0.125", "2.345"], [0.125, 2.345]),
        (["-1.5", "−1.5", "(1.5)", "1.5-", "-$1.5", "$ (1.5)"], [-1.5] * 6),
        (["1.5e1", "+.5", "１２", "€ 7", "8 EUR/MWh"], [15, 0.5, 12, 7, 8]),
    ],
)
def test_spellings(cells, prices):
    assert read(daily(*cells)).prices.tolist() == prices


def test_marks_for_no_value_are_dropped_and_counted():
    series = read(daily("-", "1", ".", "n/a", "NaN", "#N/A", "", "n/e", "2"))
    assert series.prices.tolist() == [1, 2]
    assert series.dropped == {"no price": 7}


def test_a_mark_that_could_be_either_is_asked():
    content = daily("2.345", "2.456")
    assert question(content).option == "decimal_mark"
    assert read(content, decimal_mark="point").prices.tolist() == [2.345, 2.456]
    assert read(content, decimal_mark="comma").prices.tolist() == [2345, 2456]


def test_another_column_can_settle_the_mark():
    content = "Date;A;B\n2024-01-01;1.200;3,5\n2024-01-02;1.300;4,5\n"
    assert read(content, series="A").prices.tolist() == [1200, 1300]


def test_a_point_between_commas_is_the_decimal_mark():
    series = read(daily("2.345", "2.456", separator=","))
    assert series.prices.tolist() == [2.345, 2.456]
    assert any("decimal mark" in note for note in series.notes)


@pytest.mark.parametrize("cell", ["about 4", "inf", "4%", "4K", "1e99", "4-5"])
def test_an_unreadable_price_is_dropped_with_its_row(cell):
    series = read(daily("1", cell, "3"))
    assert series.prices.tolist() == [1, 3]
    assert any("row 3" in note and cell in note for note in series.notes)


def test_a_wrong_decimal_mark_is_refused():
    with pytest.raises(InputError, match="price cannot be read in 2 rows"):
        read(daily("1.5", "2.5"), decimal_mark="comma")


def test_decimal_commas_between_commas_are_refused():
    with pytest.raises(InputError, match="Row 3 has more fields"):
        read(daily("12", "12,5", separator=","))


def test_a_placeholder_price_is_pointed_out():
    assert any("-9999" in note for note in read(daily("1", "-9999")).notes)
