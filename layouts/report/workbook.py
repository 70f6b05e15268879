"""The report's tables as one Excel workbook. Numbers are exact, and all text is written as text, never as a formula."""

import io
from collections.abc import Sequence
from datetime import date

from xlsxwriter import Workbook

from layouts.dispatch import readings, tables
from layouts.dispatch.check import verdict
from layouts.dispatch.readings import Reading
from layouts.dispatch.risks import risks_left_out
from layouts.dispatch.table import Cell, Column, Table
from layouts.report import findings as parts
from layouts.report.assumptions import assumptions
from layouts.report.findings import Findings
from layouts.state import Study
from solver.model.calendar import Calendar

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# In characters. Longer text wraps.
_NARROWEST = 13
_WIDEST = 100
_HEADING = {"bold": True, "bottom": 1, "text_wrap": True, "valign": "top"}


def workbook(found: Findings) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        for name, table in _sheets(found).items():
            if table and table.rows:
                _write(book, name, table)
    return content.getvalue()


def _sheets(found: Findings) -> dict[str, Table | None]:
    study = found.study
    currency = study.scenario.currency
    result, backtest = found.simulation, found.backtest
    value = ticket = risk = hourly = None
    if result:
        value = tables.with_delivery(tables.period_table(result, currency), result, study.scenario)
        ticket = tables.with_delivery(tables.ticket_table(result, study), result, study.scenario)
        risk = tables.risk_table(result, currency)
        hourly = tables.volumes_table(result, study)
    return {
        "Summary": _summary(found),
        "Value": value,
        "Hedge": ticket,
        "Hedge check": found.bump,
        "Risk": risk,
        "Caveats": _caveats(found),
        "Back-test": parts.backtest_table(backtest) if backtest else None,
        "Forward curve": parts.quotes_table(study),
        "Hourly": hourly,
        "Inputs": _inputs(study),
    }


def _summary(found: Findings) -> Table:
    scenario = found.study.scenario
    labels = {
        "Scenario": scenario.name,
        "Plant": parts.plant_name(scenario),
        "Period": Calendar.of(scenario).describe(),
    }
    listed: list[Reading] = [*found.headline, found.error_reading]
    if result := found.simulation:
        listed += [readings.foresight_reading(result, scenario.currency)]
        listed += readings.operation_readings(result, found.study)
    rows: list[Sequence[Cell]] = [(label, text, None, None) for label, text in labels.items()]
    rows += [(one.label, one.value, one.unit, one.meaning) for one in listed]
    return Table([Column("Figure"), Column("Amount", decimals=2), Column("Unit"), Column("Meaning")], rows)


def _caveats(found: Findings) -> Table:
    scenario = found.study.scenario
    result = found.simulation
    sentences = {
        "Warning": found.warnings,
        "Note": scenario.notes,
        "Not simulated": [] if result else [found.refusal],
        "Hedge": [tables.ticket_terms(scenario)] if result else [],
        "Risk left out": risks_left_out(result, scenario) if result else [],
        "Monte Carlo check": [verdict(result, found.study.settings).reason] if result else [],
        "Back-test": (parts.backtest_days(found.backtest), *found.backtest.notes)
        if found.backtest
        else [found.no_backtest],
    }
    rows = [(kind, sentence) for kind, some in sentences.items() for sentence in some]
    return Table([Column("About"), Column("Caveat")], rows)


def _inputs(study: Study) -> Table:
    rows = [
        (group.title, row.label, regime if group.by_regime else None, value, row.unit, "Assumed" * row.assumed)
        for group in assumptions(study)
        for row in group.rows
        for regime, value in zip(group.columns, row.values, strict=True)
    ]
    names = [Column("Group"), Column("Input"), Column("Regime")]
    return Table([*names, Column("Value", decimals=4), Column("Unit"), Column("Source")], rows)


def _write(book: Workbook, name: str, table: Table) -> None:
    sheet = book.add_worksheet(name)
    sheet.freeze_panes(1, 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    for index, (column, cells) in enumerate(zip(table.columns, zip(*table.rows, strict=True), strict=True)):
        worded = all(cell is None or isinstance(cell, str) for cell in cells)
        look = {"align": "left" if worded else "right", "valign": "top", "text_wrap": True}
        sheet.write_string(0, index, column.heading, book.add_format(_HEADING | look))
        dated = isinstance(cells[0], date)
        look["num_format"] = "yyyy-mm-dd" if dated else f"#,##0.{'0' * column.decimals}".rstrip(".")
        write_value = sheet.write_datetime if dated else sheet.write_number
        usual = book.add_format(look)
        last = book.add_format(look | {"bold": True, "top": 1}) if table.totalled else usual
        for row, cell in enumerate(cells, 1):
            if cell not in (None, ""):
                write = sheet.write_string if isinstance(cell, str) else write_value
                write(row, index, cell, last if row == len(cells) else usual)
        longest = max(len(column.text(cell)) for cell in cells)
        sheet.set_column(index, index, min(max(longest + 2, _NARROWEST), _WIDEST))
