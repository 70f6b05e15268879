import pytest

from solver.text import decode

TEXT = "Zürich – café, €/MWh"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_text_reads_alike_in_each_encoding(encoding):
    assert decode(TEXT.encode(encoding)) == TEXT


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "Price (£/MWh)"),
        ("cp1252", "Päivämäärä;Tromsø;Preço;m³"),
        ("cp1250", "Dzień;Godzina;Cena [zł/MWh];Średnia ważona"),
        ("cp1251", "Дата;Час;Цена покупки"),
        ("cp1253", "Ημερομηνία;Ώρα;Τιμή (€/MWh)"),
        ("cp932", "受渡日,時刻コード,システムプライス(円/kWh)"),
        ("gb18030", "日期,时间,日前电价(元/MWh)"),
        ("cp949", "거래일자,시간,육지 계통한계가격(원/kWh)"),
        ("big5", "日期,時間,電價(元/MWh)"),
    ],
)
def test_a_code_page_is_found_from_one_line_among_many_of_figures(encoding, text):
    text += "\n2024-01-01,1,23.5" * 300
    assert decode(text.encode(encoding)) == text


def test_a_stray_byte_spoils_only_itself():
    assert decode(TEXT.encode() + b"\xe9") == TEXT + "\ufffd"
