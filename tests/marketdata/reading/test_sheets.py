import bz2
import codecs
import gzip
import lzma
import zipfile
from datetime import date, datetime, time, timedelta

import pandas as pd
import pytest
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from marketdata.reading import MAX_FILE_BYTES, read_prices
from solver.errors import InputError
from tests.marketdata.reading.files import archive, question, read, stamped, workbook

TEXT = "Date,Price (£/MWh)\n2024-01-15,50.5\n2024-01-16,-3.25\n"


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("cp1252"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-le"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        *(TEXT.replace(",", separator).encode() for separator in (";", "\t", "|", ", ", " ; ")),
        ("sep=;\n" + TEXT.replace(",", ";")).encode(),
        b"Date   \xa3/MWh\n2024-01-15   50.5\n2024-01-16  -3.25\n",
        *(archive({"prices.csv": TEXT}, method) for method in (0, 8, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)),
        *(packing.compress(TEXT.encode()) for packing in (gzip, bz2, lzma)),
        archive({"2024.zip": archive({"prices.csv": TEXT})}),
        archive({"prices.xlsx": workbook({"Data": [line.split(",") for line in TEXT.splitlines()]})}),
        "<html><table><tr><td colspan=2>Prices</td><tr><th>Date<th>&pound;/MWh<tr><td>2024-01-15<td>50,5"
        "<tr><td>2024-01-16<td><b>-3,25</b></table>",
    ],
)
def test_encodings_separators_and_wrappers(content):
    series = read(content)
    assert stamped(series) == {"2024-01-15 00:00": 50.5, "2024-01-16 00:00": -3.25}
    assert series.unit == "GBP/MWh"


@pytest.mark.parametrize(
    ("encoding", "header", "wanted"),
    [
        ("cp932", "受渡日,東京(円/kWh),関西(円/kWh)", "関西"),
        ("cp1251", "Дата,Центр,Сибирь", "Сибирь"),
        ("cp1250", "Dzień,Północ,Południe", "Południe"),
    ],
)
def test_a_code_page_is_found_and_named(encoding, header, wanted):
    series = read(f"{header}\n2024-01-15,1,3\n2024-01-16,2,4\n".encode(encoding), series=wanted)
    assert series.prices.tolist() == [3, 4]
    assert any(encoding in note for note in series.notes)


def test_the_encoding_can_be_given():
    content = "Tarih,Ağırlıklı\n2024-01-15,1\n2024-01-16,2\n".encode("cp1254")
    assert read(content, encoding="windows-1254").name == "Ağırlıklı"
    for wrong in ("klingon", "zip", "a\0"):
        with pytest.raises(InputError, match="is not an encoding"):
            read(content, encoding=wrong)


def test_parquet(tmp_path):
    times = pd.date_range("2024-10-27", periods=25, freq="h", tz="Europe/Berlin", name="Time")
    prices = pd.Series([n + 0.125 for n in range(25)], times)
    pd.DataFrame({"Zone": "North", "Price": prices}).to_parquet(tmp_path / "prices.parquet")
    assert read_prices(tmp_path / "prices.parquet").prices.to_dict() == prices.to_dict()


def test_parquet_without_a_library_names_one(tmp_path, monkeypatch):
    for library in ("pyarrow", "fastparquet"):
        (tmp_path / f"{library}.py").write_text("raise ImportError")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=":")
    with pytest.raises(InputError, match="needs pyarrow or fastparquet"):
        read(b"PAR1....PAR1")


def test_a_stray_quote_spoils_only_its_row():
    series = read('Date,Price,Remark\n2024-01-15,1,"late\n2024-01-16,2,\n2024-01-17,3,\n')
    assert series.prices.tolist() == [1, 2, 3]


def test_a_sheet_for_each_month_is_one_series():
    series = read(
        workbook(
            {
                "Read me": [["Updated", date(2024, 3, 1), 2], ["Contact", "desk"]],
                "Feb": [["DATE", "PRICE"], [date(2024, 2, 1), 1.234], [date(2024, 2, 2), 4]],
                "Jan": [["Prices"], [], ["Date", "Price"], [date(2024, 1, 30), 1], [date(2024, 1, 31), "2,5"]],
            }
        )
    )
    assert series.prices.tolist() == [1, 2.5, 1.234, 4]
    assert any("Read me" in note for note in series.notes)


def test_a_sheet_for_each_zone_is_a_choice():
    def sheet(price):
        return [["Date", "Price"], [date(2024, 1, 1), price], [date(2024, 1, 2), price]]

    content = workbook({"North": sheet(1), "South": sheet(2)})
    assert question(content).choices == ("North", "South")
    assert read(content, series="south").prices.tolist() == [2, 2]


@pytest.mark.parametrize(
    ("epoch", "midnight"),
    [(WINDOWS_EPOCH, timedelta(hours=24)), (WINDOWS_EPOCH, datetime(1900, 1, 1)), (MAC_EPOCH, datetime(1904, 1, 2))],
)
def test_typed_times_in_a_workbook(epoch, midnight):
    hours = [*map(time, range(1, 24)), midnight]
    rows = [[date(2024, 1, 1), hour, n + 0.5] for n, hour in enumerate(hours)]
    prices = stamped(read(workbook({"Data": [["Date", "Time", "Price"], *rows]}, epoch)))
    assert (prices["2024-01-01 00:00"], prices["2024-01-01 23:00"]) == (0.5, 23.5)


def test_a_spreadsheet_s_rounding_of_times_is_mended():
    rows = [[datetime(2024, 1, 1), 1], [datetime(2024, 1, 1, 0, 59, 59, 997000), 2]]
    assert stamped(read(workbook({"Data": rows}))) == {"2024-01-01 00:00": 1, "2024-01-01 01:00": 2}


def test_a_large_file_is_refused_by_its_size(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match=r"big\.csv.*limit is 50 MB"):
        read_prices(tmp_path / "big.csv")


def test_a_file_is_read_from_its_path(tmp_path):
    with pytest.raises(InputError, match="Cannot open"):
        read_prices(tmp_path / "gas.csv")
    (tmp_path / "gas.csv").write_text(TEXT, encoding="utf-8")
    assert read_prices(tmp_path / "gas.csv").file_name == "gas.csv"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "not a table"),
        (b'{"prices": [1, 2]}', "not a table"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (archive({"photo.png": "x"}), "zip archive"),
        (b"Date,Price\n", "No dates"),
        (b"Date,Remark\n2024-01-01,calm\n2024-01-02,windy\n", "no column of prices"),
    ],
)
def test_what_is_no_price_table_says_so(content, message):
    with pytest.raises(InputError, match=message):
        read(content)
