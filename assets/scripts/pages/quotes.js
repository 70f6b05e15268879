// The table into which forward quotes are typed or pasted. The view holds its rows, and the server reads them.

import { byId, closest, setView } from "../stoker.js";

const BODY = "my-quotes-rows";
const COLUMNS = ["Contract", "Power base", "Power peak", "Gas"];
const EXAMPLES = ["Q2-27", "base price", "peak price", "gas price"];
const LEAST_ROWS = 6;

const body = () => /** @type {HTMLTableSectionElement} */ (byId(BODY));

/** @param {HTMLTableRowElement} row */
const boxesOf = (row) => [...row.querySelectorAll("input")];

/** Without the empty rows at the end. @returns {string[][]} */
function typedRows() {
  const rows = [...body().rows].map((row) => boxesOf(row).map((box) => box.value.trim()));
  while (rows.length && !rows.at(-1)?.some(Boolean)) rows.pop();
  return rows;
}

/** Adds rows until there are `count`. @param {number} count */
function grow(count) {
  while (body().rows.length < Math.max(count, LEAST_ROWS)) {
    const row = body().insertRow();
    COLUMNS.forEach((title, column) => {
      const box = row.insertCell().appendChild(document.createElement("input"));
      box.setAttribute("aria-label", `${title}, row ${row.sectionRowIndex + 1}`);
      box.autocomplete = "off";
      box.inputMode = column ? "decimal" : "text";
      box.maxLength = 100;
      if (row.sectionRowIndex === 0) box.placeholder = EXAMPLES[column];
    });
  }
}

/** Writes cells into the table from a row and a column on. @param {string[][]} rows */
function fill(rows, top = 0, left = 0) {
  grow(top + rows.length + 1);
  rows.forEach((cells, down) => {
    const boxes = boxesOf(body().rows[top + down]).slice(left);
    for (const [across, box] of boxes.slice(0, cells.length).entries()) box.value = cells[across];
  });
}

/** Shows the server's rows, unless that would undo what is being typed. */
function adopt() {
  if (body().contains(document.activeElement)) return;
  body().replaceChildren();
  fill(JSON.parse(body().dataset.rows ?? "[]"));
}

const commit = () => setView({ my_quotes: JSON.stringify(typedRows()) });

/**
 * A spreadsheet's cells, or lines from a message such as "Q2 2027  74.50  70.25". A line with no digit is a header.
 * @param {string} text
 */
function pastedRows(text) {
  const lines = text.split(/\r?\n/).filter((line) => /\d/.test(line));
  const separator = [/\t/, /;/, /,(?=.*\.)|, /].find((mark) => lines.some((line) => mark.test(line)));
  // A year has no decimals, so among spaces a price is a number that has them, or that stands well apart.
  const cellsOf = (/** @type {string} */ line) => line.split(separator ?? /\s{2,}|\s(?=-?\d+[.,]\d+(?:\s|$))/);
  return lines.map((line) => cellsOf(line).map((cell) => cell.trim()));
}

/** @param {Event} event */
function placeOf(event) {
  const cell = closest(event, `#${BODY} td`);
  if (!(cell instanceof HTMLTableCellElement && cell.parentElement instanceof HTMLTableRowElement)) return null;
  return { row: cell.parentElement.sectionRowIndex, column: cell.cellIndex };
}

document.addEventListener("input", (event) => {
  const place = placeOf(event);
  if (place) grow(place.row + 2);
});

document.addEventListener("change", (event) => {
  if (placeOf(event)) commit();
});

document.addEventListener("paste", (event) => {
  const place = placeOf(event);
  const rows = place ? pastedRows(event.clipboardData?.getData("text") ?? "") : [];
  if (!place || rows.flat().length < 2) return;
  event.preventDefault();
  fill(rows, place.row, place.column);
  commit();
});

document.addEventListener("keydown", (event) => {
  const place = placeOf(event);
  const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  const row = place && step && body().rows[place.row + step];
  if (!place || !row) return;
  event.preventDefault();
  boxesOf(row)[place.column].focus();
});

new MutationObserver(adopt).observe(document.body, { subtree: true, attributeFilter: ["data-rows"] });
