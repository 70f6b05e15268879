"""Mathematics on the page."""

from dash import dcc
from dash.development.base_component import Component


def formula(tex: str) -> Component:
    """`tex` has no dollar signs. MathJax ships with Dash, and is fetched from this server when first needed."""
    return dcc.Markdown(f"$$\n{' '.join(tex.split())}\n$$", mathjax=True, className="formula")
