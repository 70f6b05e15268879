import json

import pytest

from cli import main
from solver import Scenario, solve
from solver.analysis.simulation import simulate

SCENARIO = Scenario.load("spiky-market").replace({"horizon": 20, "name": "Short\x1b[2J"})


@pytest.fixture
def stoker(tmp_path, capsys):
    (file := tmp_path / "short.json").write_text(SCENARIO.to_json())
    return lambda *flags: (main(["simulate", str(file), *flags]), *capsys.readouterr())


def test_it_prints_what_the_library_finds_and_keeps_it(stoker):
    first, again, other = (json.loads(stoker("--json", "--paths=300", f"--seed={seed}")[1]) for seed in (7, 7, 8))
    expected = simulate(solve(SCENARIO), 300, 7).summary()
    assert {key: first[key] for key in expected} == pytest.approx(expected)
    assert again == first | {"cached": True}
    assert not first["cached"]
    assert (first["warnings"], first["periods"][0]["start"]) == ([], None)
    assert other["policy_value"] != first["policy_value"]


def test_a_dated_library_unit_has_periods_that_add_up_and_warnings(stoker, tmp_path):
    dated = {"start.time": "2027-03-27T00:00", "timezone": "Europe/Berlin", "horizon": 71, "currency": "EUR"}
    (tmp_path / "short.json").write_text(SCENARIO.replace(dated).to_json())
    found = json.loads(stoker("--json", "--paths=200", "--plant=f-class")[1])
    periods = found["periods"]
    assert [(row["start"][-11:], row["hours"]) for row in periods] == [
        ("00:00+01:00", 24),
        ("00:00+01:00", 23),
        ("00:00+02:00", 24),
    ]
    for figure in ("value", "intrinsic", "extrinsic"):
        assert sum(row[figure] for row in periods) == pytest.approx(found[figure])
    assert list(found["starts_by_kind"]) == ["Hot start", "Warm start", "Cold start"]
    assert "carbon" in found["warnings"][0].lower()


def test_the_table_has_units_and_a_verdict(stoker):
    status, text, _ = stoker()
    lines = [line.split() for line in text.splitlines()]
    assert status == 0
    assert lines[0] == ["Short", "[2J:", "2,000", "paths,", "seed", "0"]
    assert (lines[2][0], lines[2][2]) == ("Value", "USD")
    assert float(lines[2][1].replace(",", "")) == pytest.approx(solve(SCENARIO).value, rel=1e-4)
    assert lines[-1][0] == "Passes."
    assert next(line for line in lines if line[:1] == ["Total"])[3] == lines[2][1]


@pytest.mark.parametrize(
    ("flag", "message"), [("--paths=1", "from 2 to"), ("--paths=9999999", "200,000"), ("--seed=-1", "The seed")]
)
def test_bad_input_is_named(stoker, flag, message):
    status, text, complaint = stoker(flag)
    assert (status, text) == (2, "")
    assert message in complaint
