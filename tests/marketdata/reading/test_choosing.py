import pickle

import pytest

from tests.marketdata.reading.files import question, read, table

WIDE = "Date;DE;DE-AT;Dänemark 1;Dänemark 2;Empty\n2024-01-15;1;2;3;4;-\n2024-01-16;1;2;3;4;-\n"
LONG = table(
    "Date,pnode_id,Node,Part,Value",
    (
        f"2024-01-{day},{number},{node},{part},{number + share}"
        for day in (15, 16, 17)
        for number, node in ((10, "HUB_NORTH"), (20, "HUB_NORTHWEST"))
        for share, part in ((0.25, "MCC"), (0.5, "LMP"))
    ),
)


def test_which_zone_is_asked():
    asked = question(WIDE)
    assert (asked.option, asked.choices) == ("series", ("DE", "DE-AT", "Dänemark 1", "Dänemark 2"))
    assert str(pickle.loads(pickle.dumps(asked))) == str(asked)


@pytest.mark.parametrize(("wanted", "price"), [("DE", 1), ("at", 2), ("danemark 1", 3), ("mark 2", 4)])
def test_a_name_or_a_unique_part_of_it(wanted, price):
    assert read(WIDE, series=wanted).prices.tolist() == [price] * 2


def test_a_part_that_is_not_unique_or_not_there():
    assert question(WIDE, series="Däne").choices == ("Dänemark 1", "Dänemark 2")
    assert "No series is called “FR”" in str(question(WIDE, series="FR"))


@pytest.mark.parametrize(
    ("wanted", "price"), [("HUB_NORTH", 10.5), ("west", 20.5), ("20", 20.5), ("hub_north mcc", 10.25)]
)
def test_a_long_table_is_filtered_by_node_and_component(wanted, price):
    assert read(LONG, series=wanted).prices.tolist() == [price] * 3


def test_a_hub_s_name_means_its_price_and_not_a_component():
    content = "Date,H1 (Loss),H1 LMP,H2 LMP\n2024-01-15,1,2,3\n2024-01-16,1,2,3\n"
    assert read(content, series="H1").name == "H1 LMP"


def test_every_choice_is_an_answer():
    assert [read(LONG, series=name).prices.iloc[0] for name in question(LONG).choices] == [10.5, 20.5, 10.25, 20.25]


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Volume (MWh),Price,Change %", "Price"),
        ("Open,Close,High", "Close"),
        ("system_energy_price_da,total_lmp_da,congestion_price_da", "total_lmp_da"),
        ("TOTALDEMAND,RRP,Week", "RRP"),
        ("PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr)", "LBMP ($/MWHr)"),
        ("POS,MW,GROUP", "MW"),
        ("Demand (MW),Day-ahead,7-day rolling average", "Day-ahead"),
    ],
)
def test_the_price_is_told_from_the_figures_beside_it(header, name):
    series = read(table(f"Date,{header}", ["2024-01-15,7,1,9", "2024-01-16,8,2,9"]))
    assert (series.name, series.prices.tolist()) == (name, [1, 2])


def test_a_zone_is_not_preferred_for_its_name():
    content = "Date,Germany,Low Countries,System price\n2024-01-15,1,2,3\n2024-01-16,1,2,3\n"
    assert set(question(content).choices) == {"Germany", "Low Countries", "System price"}


def test_a_quantity_is_not_taken_for_a_price_unasked():
    assert "looks like a quantity" in str(question("Date,Demand\n2024-01-15,900\n2024-01-16,800\n"))


def test_zones_that_follow_one_another_are_not_spliced():
    content = "Date,Zone,Price\n2024-01-15,N,1\n2024-01-16,N,2\n2024-01-17,S,3\n2024-01-18,S,4\n"
    assert question(content).choices == ("N", "S")


def test_labels_that_only_describe_the_time_do_not_split_a_series():
    content = ",Date,Weekday,Price\n0,2024-01-15,Mon,1\n1,2024-01-16,Tue,2\n2,2024-01-17,Wed,3\n"
    assert read(content).available == ("Price",)


@pytest.mark.parametrize(("rule", "price"), [("first", 2), ("last", 4), ("mean", 3)])
def test_two_prices_for_one_time_are_asked(rule, price):
    content = "Date,Price\n2024-01-15,1\n2024-01-16,2\n2024-01-16,4\n"
    assert question(content).option == "duplicates"
    assert read(content, duplicates=rule).prices.tolist() == [1, price]


@pytest.mark.parametrize("name", ["Settlement", "Last"])
def test_a_word_of_the_calendar_that_alone_names_a_price(name):
    assert read(f"Date,High,{name},Volume\n2024-01-15,9,5,700\n2024-01-16,9,6,800\n").prices.tolist() == [5, 6]


@pytest.mark.parametrize(
    "header", ["DE-LU,CO2 price (EUR/t)", "System,EUR/NOK", "TTF,Price a year earlier", "Spread,Bid price"]
)
def test_a_price_of_something_else_is_not_preferred_for_its_name(header):
    asked = question(table(f"Date,{header}", ["2024-01-15,7.5,1.5", "2024-01-16,8.5,2.5"]))
    assert set(asked.choices) == set(header.split(","))


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Date,Last [MW],DA", "DA"),
        ("Date,Turnover (EUR),Spot", "Spot"),
        ("Date,Wind,Day-ahead price", "Day-ahead price"),
        ("Price,High,Close\nTicker,NG=F,NG=F\nDate,,", "Close NG=F"),
        ("Date,Location ID,Price\nDate,Number,Number", "Price Number"),
    ],
)
def test_a_price_beside_one_other_figure(header, name):
    series = read(table(header, ["2024-01-15,70,1.5", "2024-01-16,80,2.5"]))
    assert (series.name, series.prices.tolist()) == (name, [1.5, 2.5])


def test_digits_under_any_name_mark_kinds_of_rows():
    content = table("Date,Price,Source", (f"2024-01-{day},{day}.5,{1 + day // 17}" for day in range(15, 19)))
    assert question(content).choices == ("Source 1", "Source 2", "All rows")
    assert read(content, series="Source 1").prices.tolist() == [15.5, 16.5]
