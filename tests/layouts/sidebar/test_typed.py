import pytest
from hypothesis import given
from hypothesis import strategies as st

from layouts.sidebar.typed import as_number, as_numbers, as_text


@pytest.mark.parametrize(
    ("typed", "meant"),
    {
        "20,000": 20_000,
        "20 000": 20_000,
        "20k": 20_000,
        "1,234,567.5": 1_234_567.5,
        "6,7": 6.7,
        "0,053": 0.053,
        "−40": -40,
        "5.": 5,
        "57 %": 57,
        "3.6e-5": 3.6e-5,
        "1.234,5": "1.234,5",
        "450 MW": "450 MW",
        "": "",
    }.items(),
)
def test_numbers_are_read_as_people_type_them(typed, meant):
    assert as_number(typed) == meant


@pytest.mark.parametrize("typed", ["0, 5.5, −2", "0\n5.5\n-2\n", "0; 5,5; -2", "0\t5,5\t-2", "0 5,5 -2"])
def test_a_list_is_typed_or_pasted(typed):
    assert as_numbers(typed) == [0, 5.5, -2]


@given(st.floats(-1e10, 1e10))
def test_what_a_box_shows_reads_back(value):
    assert as_number(as_text(value)) == pytest.approx(value, rel=1e-9)
