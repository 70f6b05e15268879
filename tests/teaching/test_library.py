import importlib
import re
from pathlib import Path

import pytest
from plotly.io.json import to_json_plotly

from callbacks.panels import LAYOUTS
from layouts.lessons.pictures import PICTURES
from teaching.lessons.library import SHIPPED, find_lessons

DOCS = Path(__file__).parents[2] / "docs/lessons.md"
EXAMPLE = re.search(r"```toml\n(.*?)```", DOCS.read_text(), re.DOTALL)[1]
SHIPPED_COUNT = len(list(SHIPPED.glob("*.toml")))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("STOKER_LESSONS_DIR", str(tmp_path))
    return tmp_path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_the_docs_example_is_a_lesson_however_it_is_saved(folder, encoding, line_end):
    (folder / "6-starts.toml").write_bytes(EXAMPLE.replace("\n", line_end).encode(encoding))
    found = find_lessons(PICTURES)
    assert found.problems == []
    assert list(found.lessons)[SHIPPED_COUNT:] == ["starts"]
    (step,) = found.lessons["starts"].steps
    assert (step.before.plant.start_cost, step.after.plant.start_cost) == (0, 20_000)
    assert "°C" in step.text


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("{value}", "{valeu}", "In step 1, text is not valid. {valeu} names no number: did you mean value"),
        ("{value}", "{value", "brace"),
        ('"plant.start_cost" = 20000', '"plant.start_cost" = -1', "plant.start_cost"),
        ('"plant.start_cost" = 20000', '"plant.start_cost" = 0', "changes nothing"),
        ("paper-single-regime", "paper-single", "did you mean paper-single-regime"),
        ("summary =", "sumary =", "did you mean summary"),
        ('title = "Free to stop"', "", "In step 1, title needs a value"),
        ("[[steps]]", "[[steps]", "line 4"),
        ("show =", 'page = "markets"\nshow =', "page cannot be markets: did you mean market"),
        ('"control"]', '"contorl"]', "show cannot hold contorl: did you mean control"),
        ('"control"]', '"spikes"]', 'set page = "market"'),
        ("show =", 'plant = "h-clas"\nshow =', "did you mean h-class"),
        ("button =", 'sliders = ["plant.ramp"]\nbutton =', "change.sliders cannot hold plant.ramp"),
        ("{value}", "{start.status}", "names no number"),
    ],
)
def test_a_faulty_file_is_named_and_left_out(folder, right, wrong, message):
    (folder / "starts.toml").write_text(EXAMPLE.replace(right, wrong))
    found = find_lessons(PICTURES)
    assert len(found.lessons) == SHIPPED_COUNT
    (problem,) = found.problems
    assert problem.startswith("starts.toml was left out.")
    assert message in problem


def test_a_legacy_code_page_is_refused_and_not_garbled(folder):
    (folder / "starts.toml").write_bytes(EXAMPLE.replace("Free to stop", "Остановка").encode("cp1251"))
    assert "save it as UTF-8" in find_lessons(PICTURES).problems[0]


def test_a_stray_byte_is_refused_and_not_garbled(folder):
    (folder / "starts.toml").write_bytes(EXAMPLE.encode().replace(b"bad night", b"bad n\xefght"))
    assert "Line 2 has a damaged character" in find_lessons(PICTURES).problems[0]


def test_a_shipped_lesson_cannot_be_shadowed(folder):
    (folder / "regimes.toml").write_text(EXAMPLE)
    assert find_lessons(PICTURES).lessons["regimes"].title == "What a regime changes"
    assert "is taken" in find_lessons(PICTURES).problems[0]


def test_lesson_files_from_the_first_release_open_with_the_scenarios_of_their_links(monkeypatch):
    monkeypatch.setenv("STOKER_LESSONS_DIR", str(Path(__file__).with_name("saved")))
    found = find_lessons(PICTURES)
    assert found.problems == []
    for name in ("slow-boiler", "joint-spikes"):
        for saved, shipped in zip(found.lessons[f"first-{name}"].steps, found.lessons[name].steps, strict=True):
            assert (saved.page, saved.show) == ("surfaces", ())
            assert (saved.before, saved.after) == (shipped.before, shipped.after)


def test_a_step_covers_what_its_own_sliders_reach_and_nothing_else():
    step = find_lessons(PICTURES).lessons["regimes"].steps[0]
    assert step.sliders == ("regimes.1.power.level",)
    assert all(step.covers(one.replace({"regimes.1.power.level": 3})) for one in (step.before, step.after))
    assert not step.covers(step.before.replace({"regimes.0.power.level": 3}))


@pytest.mark.parametrize("page", [page for page, pictures in PICTURES.items() if pictures])
def test_every_picture_that_a_step_may_name_is_on_its_page_and_in_the_docs(page):
    importlib.import_module(f"callbacks.pages.{page}")
    layout = to_json_plotly(LAYOUTS[page]())
    for selector in PICTURES[page].values():
        assert '"' + selector[1:].replace(".", " ") + '"' in layout
    assert f"| `{page}` | {', '.join(f'`{name}`' for name in PICTURES[page])} |" in DOCS.read_text()
