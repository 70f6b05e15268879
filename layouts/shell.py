"""The frame around every page: header, sidebar and notices."""

from dataclasses import dataclass

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from layouts.components import attributes, button, icon_button, status
from layouts.sidebar.controls import sidebar
from layouts.theme import MANTINE


@dataclass(frozen=True)
class Page:
    title: str
    question: str


PAGES = {
    "surfaces": Page("Surfaces", "What is the plant worth, and how hard should it burn?"),
    "market": Page("Market", "What do these prices and their joint spikes look like?"),
    "dispatch": Page("Dispatch", "How will it run, what could it earn, and how do I hedge it?"),
    "what-if": Page("What if", "Which inputs matter, and by how much?"),
    "your-data": Page("Your data", "What does my market look like in this model, and how would the policy have done?"),
    "paper": Page("Paper", "What did the paper show, and does it hold?"),
}
HOME = "surfaces"


def shell(home: Component, banners: list[Component], downloads: list[str], stores: list[Component]) -> Component:
    """Other pages are fetched on their first visit and then only hidden, because WebGL graphs leak when unmounted."""
    pages = [
        html.Div(
            [
                html.H1(page.question),
                html.Div(home if slug == HOME else None, id=f"page-{slug}", className="page-body"),
            ],
            className="page",
            **attributes(data_page=slug),
        )
        for slug, page in PAGES.items()
    ]
    notice = html.Div(
        [html.Span(id="notice-text", role="alert"), icon_button("close", "Dismiss", data_dismiss="notice")], id="notice"
    )
    toasts = html.Div([status(name) for name in ["editor", "layout", *downloads]], className="toasts")
    main = html.Main([notice, *banners, *pages, toasts], id="main", tabIndex=-1)
    frame = html.Div([_header(), sidebar(), main], className="frame")
    return dmc.MantineProvider([frame, *stores], id="mantine", theme=MANTINE, defaultColorScheme="auto")


def _header() -> Component:
    links = [
        html.A(page.title, href="./" if slug == HOME else slug, title=page.question, **attributes(data_nav=slug))
        for slug, page in PAGES.items()
    ]
    tools = [
        button("Lessons", "quiet", data_view={"lesson": "menu"}),
        button("Equation", "quiet", data_view={"equation": True}, title="The model's equation, with these numbers"),
        button("Report", "quiet", data_download="report", title="Save an HTML report that opens offline"),
        button("Excel", "quiet", data_download="workbook", title="Save the results as an Excel workbook"),
        icon_button("theme", "Switch between light and dark", data_theme="toggle"),
        button("Scenario", "sidebar-toggle", data_sidebar="toggle", aria_controls="sidebar"),
    ]
    return html.Header(
        [
            button("Skip to the page", "skip", data_focus="main"),
            html.Div([html.Span(className="logo"), "Stoker"], className="brand"),
            html.Nav(links, **attributes(aria_label="Pages")),
            html.Div(tools, className="tools"),
        ]
    )
