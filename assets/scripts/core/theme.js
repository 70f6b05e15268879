// Light or dark: the system's choice, until the user makes one.

import { redraw } from "./figures.js";
import { localMemory, on, state } from "./state.js";

const system = matchMedia("(prefers-color-scheme: dark)");

function chooseTheme() {
  state.theme = localMemory.get("theme") ?? (system.matches ? "dark" : "light");
  document.documentElement.dataset.mantineColorScheme = state.theme;
}

function showTheme() {
  chooseTheme();
  dash_clientside.set_props("mantine", { forceColorScheme: state.theme });
  redraw();
}

export function toggleTheme() {
  localMemory.set("theme", state.theme === "dark" ? "light" : "dark");
  showTheme();
}

chooseTheme();
on("started", () => {
  showTheme();
  system.addEventListener("change", showTheme);
});
