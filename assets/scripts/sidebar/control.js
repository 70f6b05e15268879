// One control of the sidebar, drawn from what `layouts/sidebar/form.py` says of it.

import { drag, edit, release } from "../stoker.js";

/**
 * @typedef {object} Spec A `Control` as JSON. Its empty fields are left out.
 * @property {string} name
 * @property {"number" | "choice" | "tabs" | "text" | "date" | "moment" | "zone" | "button"} kind
 * @property {string} label
 * @property {string} [value]
 * @property {string} [unit]
 * @property {string} [help]
 * @property {string} [placeholder]
 * @property {string} [note]
 * @property {number[]} [stops]
 * @property {number} [position]
 * @property {[string, string][]} [options]
 * @property {object} [action]
 * @property {boolean} [featured]
 * @property {boolean} [assumed]
 * @property {boolean} [disabled]
 * @property {boolean} [changed]
 * @property {string} [error]
 * @property {string} [warning]
 *
 * @typedef {{parts: HTMLElement[], show: (spec: Spec) => void}} Inputs
 */

const NUMBER = new Intl.NumberFormat("en", { maximumSignificantDigits: 10, useGrouping: "min2" });

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function create(tag, properties = {}) {
  return Object.assign(document.createElement(tag), properties);
}

/** @param {string} name @param {unknown} value */
const entry = (name, value) => ({ do: "enter", name, value });

/** Touches the element only if its text is new, so that a screen reader does not repeat it. */
function write(/** @type {HTMLElement} */ element, text = "") {
  if (element.textContent !== text) element.textContent = text;
}

export class Control {
  element = create("div");
  /** @type {Spec} */
  spec;
  #label = create("span");
  #unit = create("span", { className: "unit" });
  #assumed = create("span", { className: "assumed", textContent: "assumed" });
  #help = create("button", { type: "button", className: "button help", textContent: "?" });
  #reset = create("button", { type: "button", className: "button icon icon-reset" });
  #error = create("div", { className: "field-error", role: "alert" });
  #warning = create("div", { className: "field-warning", role: "status" });
  #note = create("div", { className: "field-note" });
  #inputs;

  /** @param {Spec} spec */
  constructor(spec) {
    this.spec = spec;
    this.element.className = `field field-${spec.kind}`;
    this.#inputs = INPUTS[spec.kind](spec.name);
    this.#reset.dataset.action = JSON.stringify({ do: "reset", name: spec.name });
    const heading = create("div", { className: "field-label" });
    heading.append(this.#label, this.#unit, this.#assumed, this.#help, this.#reset);
    if (spec.kind !== "button") this.element.append(heading);
    this.element.append(...this.#inputs.parts, this.#error, this.#warning, this.#note);
  }

  /** @param {Spec} spec */
  show(spec) {
    this.spec = spec;
    write(this.#label, spec.label);
    write(this.#unit, spec.unit);
    write(this.#error, spec.error);
    write(this.#warning, spec.warning);
    write(this.#note, spec.note);
    if (spec.note && spec.kind === "choice") this.#note.tabIndex = 0;
    else this.#note.removeAttribute("tabindex");
    this.#assumed.hidden = !spec.assumed;
    this.#help.hidden = !spec.help;
    this.#help.dataset.help = spec.help ?? "";
    this.#help.ariaLabel = `${spec.label}: ${spec.help}`;
    this.#reset.title = this.#reset.ariaLabel = `Reset ${spec.label}`;
    this.element.classList.toggle("changed", Boolean(spec.changed));
    this.#inputs.show(spec);
  }

  /** Whether it is in view while its group is closed. */
  get prominent() {
    return Boolean(this.spec.featured || this.spec.changed || this.spec.warning || this.spec.error);
  }
}

/** A box that is sent on Enter or on leaving it. @param {string} name @param {string} type */
function box(name, type = "text") {
  const input = create("input", { type, autocomplete: "off", spellcheck: false });
  let typing = false;
  input.addEventListener("input", () => {
    typing = true;
  });
  input.addEventListener("change", () => {
    // A date box reports each digit of a year as it is typed.
    if (!input.validity.valid) return;
    typing = false;
    edit([entry(name, input.value)]);
  });
  input.addEventListener("blur", () => {
    typing = false;
  });
  /** @param {Spec} spec */
  const show = (spec) => {
    if (!typing && input.value !== (spec.value ?? "")) input.value = spec.value ?? "";
    input.placeholder = spec.placeholder ?? "";
    input.disabled = Boolean(spec.disabled);
    input.ariaLabel = spec.label;
    input.ariaInvalid = String(Boolean(spec.error));
  };
  return { input, parts: [input], show };
}

/** A box, and a slider along the spec's stops if it has any. @param {string} name @returns {Inputs} */
function number(name) {
  const text = box(name);
  const slider = create("input", { type: "range", min: "0" });
  /** @type {number[]} */
  let stops = [];
  let held = false;
  let moved = false;

  const value = () => stops[slider.valueAsNumber];
  const paint = () => {
    slider.style.setProperty("--filled", String(slider.valueAsNumber / Number(slider.max)));
    slider.ariaValueText = text.input.value;
  };
  const letGo = () => {
    if (moved) release(entry(name, value()));
    held = moved = false;
  };

  slider.addEventListener("pointerdown", () => {
    held = true;
  });
  slider.addEventListener("input", () => {
    text.input.value = NUMBER.format(value());
    paint();
    moved = held;
    if (held) drag(entry(name, value()));
    else edit([entry(name, value())], { gesture: name });
  });
  for (const type of ["pointerup", "pointercancel", "blur"]) slider.addEventListener(type, letGo);
  text.input.addEventListener("focus", () => text.input.select());

  return {
    parts: [text.input, slider],
    show(spec) {
      if (moved) return;
      text.show(spec);
      stops = spec.stops ?? [];
      slider.hidden = !stops.length;
      slider.disabled = Boolean(spec.disabled);
      slider.max = String(stops.length - 1);
      slider.value = String(spec.position ?? 0);
      slider.ariaLabel = spec.label;
      paint();
    },
  };
}

/** @param {string} name @returns {Inputs} */
function choice(name) {
  const select = create("select");
  select.addEventListener("change", () => edit([entry(name, select.value)]));
  let listed = "";
  return {
    parts: [select],
    show({ options = [], value = "", label }) {
      // New options would close a list that is open.
      if (listed !== JSON.stringify(options)) {
        listed = JSON.stringify(options);
        select.replaceChildren(...options.map(([key, text]) => new Option(text, key)));
      }
      select.value = value;
      select.ariaLabel = label;
    },
  };
}

/** @param {string} name @returns {Inputs} */
function tabs(name) {
  const row = create("div", { className: "tabs", role: "group" });
  return {
    parts: [row],
    show({ options = [], value, label }) {
      row.ariaLabel = label;
      while (row.children.length > options.length) row.lastElementChild?.remove();
      options.forEach(([key, text], index) => {
        const tab = /** @type {HTMLElement} */ (row.children[index] ?? row.appendChild(create("button")));
        tab.dataset.action = JSON.stringify(entry(name, key));
        tab.ariaPressed = String(key === value);
        write(tab, text);
      });
    },
  };
}

/** @param {string} name @returns {Inputs} */
function day(name) {
  const inputs = box(name, "date");
  Object.assign(inputs.input, { min: "1970-01-01", max: "2199-12-31", required: true });
  return inputs;
}

/** @param {string} name @returns {Inputs} */
function moment(name) {
  const inputs = box(name, "datetime-local");
  Object.assign(inputs.input, { min: "1970-01-01T00:00", max: "2199-12-31T23:59", required: true });
  return inputs;
}

/** @param {string} name @returns {Inputs} */
function zone(name) {
  const inputs = box(name);
  const zones = create("datalist", { id: "zones" });
  inputs.input.setAttribute("list", zones.id);
  const names = () => ["UTC", ...Intl.supportedValuesOf("timeZone")];
  inputs.input.addEventListener("focus", () => zones.replaceChildren(...names().map((one) => new Option(one))));
  return { parts: [inputs.input, zones], show: inputs.show };
}

/** @returns {Inputs} */
function button() {
  const element = create("button", { type: "button", className: "button" });
  return {
    parts: [element],
    show({ label, action }) {
      write(element, label);
      element.dataset.action = JSON.stringify(action);
    },
  };
}

/** @type {Record<Spec["kind"], (name: string) => Inputs>} */
const INPUTS = { number, choice, tabs, text: box, date: day, moment, zone, button };
