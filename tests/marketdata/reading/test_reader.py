"""Whatever the bytes, the reader gives sound prices or an InputError."""

import json
from contextlib import suppress
from datetime import date

from hypothesis import given, settings
from hypothesis import strategies as st

from marketdata.reading import PriceReader, ReadOptions
from solver.errors import InputError
from tests.marketdata.reading.files import local_times, table, workbook

AUTUMN = local_times("2024-10-27", 1, "Europe/Berlin")
SAMPLES = [
    table("Time,Price (EUR/MWh)", (f"{t.isoformat()},{t.hour}.5" for t in AUTUMN)),
    table("Title\nDate;Hour;DST;A;B", (f"{t:%d.%m.%Y};{t.hour + 1};{t.fold};1,5;2" for t in AUTUMN)),
    table("Date,Zone,Price", (f"1/{day}/24,{zone},{day}" for day in (12, 13, 14) for zone in "NS")),
    table("Day," + ",".join(map(str, range(1, 25))), (f"2024-03-{day}" + ",7" * 24 for day in (30, 31))),
    table("Year,Month,Day,Hour,Interval,Price", (f"2024,3,31,{h},{i},5" for h in (1, 2, 3) for i in (1, 2))),
    table("For 27.10.2024\nHour,Price,Type", (f"{h + 1},{h % 3},{'AF'[h > 20]}" for h in range(25))),
    table("Hour ending,Price", ["45382.0,1", "45382.04167,2", "45382.08333,3"]),
]
WORKBOOK = workbook({"Data": [["Date", "Price"], [date(2024, 1, 1), 1.5], [date(2024, 1, 2), 2.5]]})
PIECES = [*',;\t\n"-.:/ 019', "", "24:00", "+01:00", " PM", "Date", "9999", "2024-02-30", "²", "٣", "\0"]

quickly = settings(derandomize=True, deadline=None, database=None, max_examples=100)
options = st.fixed_dictionaries(
    {},
    optional={
        "series": st.sampled_from(["A", "N", " ", "("]),
        "timezone": st.sampled_from(["Europe/Berlin", "America/Havana", "Australia/Lord_Howe"]),
        "clock": st.sampled_from(["local", "standard", "utc"]),
        "stamps": st.sampled_from(["start", "end"]),
        "date_order": st.sampled_from(["day-first", "year-first"]),
        "duplicates": st.just("mean"),
        "placeholders": st.sampled_from(["drop", "keep"]),
        "header_row": st.integers(0, 3),
        "time_columns": st.sampled_from(["1", "2", "1,2", "2,1,3", "1,2,3,4,5", ","]),
        "price_column": st.sampled_from(["2", "3", "price"]),
        "where": st.sampled_from(["2!=N", "Zone=N", ";"]),
        "date": st.just("2024-10-27"),
    },
)


@st.composite
def mangled(draw, originals, pieces):
    content = draw(st.sampled_from(originals))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(content)))
        content = content[:at] + draw(pieces) + content[at + draw(st.sampled_from([0, 1, 2, 12, 5000])) :]
    return content


def check(content, **chosen):
    reader = PriceReader(content, options=ReadOptions(unit="EUR/MWh", **chosen))
    with suppress(InputError):
        series = reader.read()
        assert series.times.is_monotonic_increasing
        assert series.times.is_unique
        json.dumps(series.summary(), allow_nan=False)
        assert series.prices.notna().all()
    reader.preview()


@quickly
@given(st.sampled_from([b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b"<table><tr><td>"]), st.binary())
def test_arbitrary_bytes(start, rest):
    check(start + rest)


@quickly
@given(mangled(SAMPLES, st.sampled_from(PIECES)), options)
def test_mangled_text(text, chosen):
    check(text.encode(), **chosen)


@settings(quickly, max_examples=25)
@given(mangled([WORKBOOK], st.binary(max_size=2)))
def test_mangled_workbooks(content):
    check(content)
