"""Writes the report. The template escapes every text, and the file's own policy forbids any request."""

import base64
import hashlib
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from layouts.components import GRAPH_CONFIG
from layouts.report.assumptions import assumptions, baseline_changes
from layouts.report.chapters import Chapter
from layouts.state import Study
from layouts.theme import TEMPLATES

_FOLDER = Path(__file__).parent
_STYLES = _FOLDER.parents[1] / "assets" / "styles"
_TEMPLATES = Environment(loader=FileSystemLoader(_FOLDER), autoescape=True, undefined=StrictUndefined)


def report_html(study: Study, warnings: Sequence[str], chapters: Sequence[Chapter]) -> str:
    scenario = study.scenario
    scripts = [get_plotlyjs(), (_FOLDER / "report.js").read_text(encoding="utf-8")]
    return _TEMPLATES.get_template("report.html").render(
        scenario=scenario,
        written=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        warnings=warnings,
        baseline=study.baseline,
        changes=study.baseline and baseline_changes(study.baseline, scenario),
        chapters=chapters,
        groups=assumptions(study),
        setup={"template": TEMPLATES["light"], "config": GRAPH_CONFIG},
        fonts=_embedded_fonts(),
        scripts=scripts,
        hashes=[base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts],
    )


def _embedded_fonts() -> str:
    """The dashboard's font rules, with each file in place of its address."""

    def embedded(address: re.Match[str]) -> str:
        return f"url(data:font/woff2;base64,{base64.b64encode((_STYLES / address[1]).read_bytes()).decode()})"

    return re.sub(r'url\("(.+?)"\)', embedded, (_STYLES / "00-fonts.css").read_text(encoding="utf-8"))
