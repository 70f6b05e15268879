import pandas as pd
import pytest

from solver.errors import InputError
from tests.marketdata.reading.files import question, read, stamped, table

HOURS = pd.date_range("2024-01-30 22:00", periods=28, freq="h")


def one_column(cells, header="Time"):
    return table(f"{header};Price", (f"{cell};{n}.5" for n, cell in enumerate(cells)))


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%dT%H:%M:%S.000",
        "%Y/%m/%d %H:%M",
        "%d.%m.%Y %H:%M",
        "%d.%m.%Y %H.%M",
        "%d.%m.%y, %H:%M Uhr",
        "%d/%m/%Y %Hh%M",
        "%m/%d/%Y %I:%M:%S %p",
        "%b %d, %Y %I %p",
        "%a, %d %B %Y %H:%M",
        "%d-%b-%y %H:%M",
        "%d%b%Y:%H:%M:%S",
        "%Y-%m-%d %H",
        "%Y%m%d%H",
        "%Y%m%d%H%M",
        "%Y%m%d %H:%M",
        "%Y%m%dT%H%M%S",
        "%Y年%m月%d日 %H:%M",
    ],
)
def test_spellings_of_a_time(spelling):
    assert read(one_column(HOURS.strftime(spelling))).times.tolist() == HOURS.tolist()


@pytest.mark.parametrize(
    "spelling",
    [
        "{0:%d.%m.%Y %H:%M} - {1:%d.%m.%Y %H:%M}",
        "{0:%Y-%m-%d %H:%M} - {1:%H:%M}",
        "{0:%Y-%m-%d %H:%M}-{1:%H:%M}",
        "{0:%Y-%m-%d} Kl. {0:%H}-{1:%H}",
        "{0:%Y-%m-%dT%H:%M}/{1:%Y-%m-%dT%H:%M}",
    ],
)
def test_an_interval_counts_from_its_start(spelling):
    cells = [spelling.format(hour, hour + pd.Timedelta(hours=1)) for hour in HOURS]
    assert read(one_column(cells)).times.tolist() == HOURS.tolist()


@pytest.mark.parametrize(
    ("cell", "day"),
    [
        ("5. März 2024", "2024-03-05"),
        ("5 févr. 2024", "2024-02-05"),
        ("mar. 4 juin 2024", "2024-06-04"),
        ("5 juil. 2024", "2024-07-05"),
        ("5 de diciembre de 2024", "2024-12-05"),
        ("5-mrt-2024", "2024-03-05"),
        ("5 mai 2024", "2024-05-05"),
        ("5 ott 2024", "2024-10-05"),
        ("March 3rd, 2024", "2024-03-03"),
        ("20240305", "2024-03-05"),
        ("45356", "2024-03-05"),
        ("2024-03-05 06:00", "2024-03-05"),
    ],
)
def test_spellings_of_a_day(cell, day):
    assert read(one_column([cell], "Date")).summary()["first"] == day


@pytest.mark.parametrize(
    "names",
    [
        "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
        "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez",
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
        "ene feb mar abr may jun jul ago sep oct nov dic",
        "gen feb mar apr mag giu lug ago set ott nov dic",
        "jan fev mar abr mai jun jul ago set out nov dez",
        "sty lut mar kwi maj cze lip sie wrz paź lis gru",
    ],
)
def test_every_month_s_short_name(names):
    series = read(one_column(f"1 {name} 2024" for name in names.split()))
    assert stamped(series) == {f"2024-{n + 1:02}-01 00:00": n + 0.5 for n in range(12)}


def test_spreadsheet_serial_times():
    serials = (HOURS - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)
    assert read(one_column(f"{serial:.5f}" for serial in serials)).times.tolist() == HOURS.tolist()


@pytest.mark.parametrize("per_second", [1, 1000])
def test_unix_times_are_utc(per_second):
    series = read(one_column((int(hour.timestamp()) * per_second for hour in HOURS), "t"), timezone="Asia/Tokyo")
    assert series.times.tolist() == HOURS.tz_localize("UTC").tolist()


@pytest.mark.parametrize(
    "cells",
    [
        ("Jan-25", "Feb-25"),
        ("2025-01", "2025-02"),
        ("01/2025", "02/2025"),
        ("2025M01", "2025M02"),
        ("202501", "202502"),
    ],
)
def test_months(cells):
    series = read(one_column(cells, "Month"))
    assert stamped(series) == {"2025-01-01 00:00": 0.5, "2025-02-01 00:00": 1.5}
    assert series.resolution_minutes == 43200


def test_day_or_month_first_is_asked():
    content = one_column(["01/02/2024", "02/02/2024", "03/02/2024"])
    asked = question(content)
    assert (asked.option, asked.choices) == ("date_order", ("day-first", "month-first"))
    assert "01/02/2024" in str(asked)
    assert "day-first; month-first" in str(asked)
    assert read(content, date_order="day-first").summary()["last"] == "2024-02-03"
    assert read(content, date_order="month-first").summary()["last"] == "2024-03-02"


def test_one_late_day_settles_the_order():
    assert read(one_column(["1/11/2024", "1/12/2024", "1/13/2024"])).summary()["first"] == "2024-01-11"


def test_a_short_year_that_could_come_first_is_asked():
    content = one_column(["24-01-15", "24-01-16"])
    assert question(content).choices == ("year-first", "day-first")
    assert read(content, date_order="year-first").summary()["last"] == "2024-01-16"


def test_days_without_a_year_are_not_taken_for_months():
    with pytest.raises(InputError, match="No dates"):
        read(one_column(["30-Jan", "31-Jan", "30-Mar", "31-Mar"]))


def test_mixed_orders_are_refused():
    with pytest.raises(InputError, match="mix day-first and month-first"):
        read(one_column(["13/01/2024", "14/01/2024", "01/15/2024", "01/16/2024"]))


def test_daily_prices_stamped_with_local_midnight_in_utc():
    series = read(one_column(["2024-03-29T23:00Z", "2024-03-30T23:00Z", "2024-03-31T22:00Z"]))
    assert list(stamped(series)) == ["2024-03-30 00:00", "2024-03-31 00:00", "2024-04-01 00:00"]


def test_the_day_of_delivery_outranks_the_time_of_the_record():
    rows = ["16/01/2024 09:10,15/01/2024,1", "16/01/2024 12:40,16/01/2024,2"]
    series = read(table("Applicable At,Applicable For,Value", rows))
    assert stamped(series) == {"2024-01-15 00:00": 1, "2024-01-16 00:00": 2}


def test_daily_prices_at_utc_midnight_keep_their_date():
    series = read(one_column(["2024-03-05T00:00Z", "2024-03-06T00:00Z"]), timezone="America/Chicago")
    assert series.summary()["first"] == "2024-03-05"


@pytest.mark.parametrize(
    "header", ["Handelstag,Lieferbeginn", "Trading day,Gas day", "Fecha,Fecha de entrega", "Session,Value date"]
)
def test_the_day_of_delivery_outranks_the_day_of_trade(header):
    series = read(f"{header},Index\n2024-01-15,2024-01-16,2.5\n2024-01-16,2024-01-17,3.5\n")
    assert stamped(series) == {"2024-01-16 00:00": 2.5, "2024-01-17 00:00": 3.5}
    assert not any("is taken as the time of delivery" in note for note in series.notes)


def test_two_dates_that_no_name_tells_apart_are_pointed_out():
    series = read("A,B,Price\n2024-01-15,2024-01-16,2.5\n2024-01-16,2024-01-17,3.5\n")
    assert any("“A” is taken as the time of delivery" in note for note in series.notes)
