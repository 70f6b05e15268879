"""The docs' examples run, their links lead somewhere, and their reference tables are the code's."""

import re
import shlex
from pathlib import Path

import pytest

from cli import main
from layouts.reference import reference_tables
from marketdata.sample import sample_files
from solver import Scenario

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.DOTALL | re.MULTILINE)
    return [pytest.param(block, id=name) for name, path in PAGES.items() for block in pattern.findall(path.read_text())]


@pytest.fixture
def price_files(tmp_path, monkeypatch):
    """Examples that read `power.csv` and `gas.csv` get generated ones."""
    monkeypatch.chdir(tmp_path)
    for name, file in zip(("power.csv", "gas.csv"), sample_files(), strict=True):
        Path(name).write_bytes(file.content)


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples_run(code, price_files, capsys):
    exec(code, {})
    assert "nan" not in capsys.readouterr().out


@pytest.mark.parametrize("script", blocks("sh"))
def test_commands_run(script, price_files):
    for program, *arguments in (shlex.split(line, comments=True) for line in script.replace("\\\n", "").splitlines()):
        if program == "make":
            assert f"\n{arguments[0]}:" in (ROOT / "Makefile").read_text()
        else:
            assert program.endswith("stoker")
            assert main(arguments) == 0


@pytest.mark.parametrize("content", blocks("json"))
def test_scenario_examples_load(content):
    assert Scenario.from_json(content) != Scenario()


def test_the_parameter_tables_are_current():
    assert PAGES["scenario.md"].read_text().endswith(reference_tables())


def test_each_equation_leads_to_code_that_exists():
    rows = re.findall(r"^\| .* \| `(\S+\.py)` \| (.*) \|$", PAGES["model.md"].read_text(), re.MULTILINE)
    assert len(rows) > 10
    for file, names in rows:
        source = (ROOT / "solver" / file).read_text()
        for name in re.findall(r"\w+", names):
            assert re.search(rf"(class|def) {name}\b", source), name


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere_and_the_readme_lists_the_page(name):
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[name].read_text()):
        path = PAGES[name].parent / (target or name)
        assert path.exists(), target
        if heading:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", one).lower().replace(" ", "-") for one in headings]
    assert name == "README.md" or f"(docs/{name})" in PAGES["README.md"].read_text()
