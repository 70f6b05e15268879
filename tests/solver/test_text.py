import pytest

from solver.text import decode

TEXT = "Zürich – café, €/MWh"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_text_reads_alike_in_each_encoding(encoding):
    assert decode(TEXT.encode(encoding)) == TEXT


def test_a_stray_byte_spoils_only_itself():
    assert decode(TEXT.encode() + b"\xe9") == TEXT + "\ufffd"
