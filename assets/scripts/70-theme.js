// Light or dark: the system's choice, until the user makes one.
(() => {
  const system = matchMedia("(prefers-color-scheme: dark)");

  function show() {
    Stoker.theme = Stoker.forGood("theme") ?? Stoker.chosenTheme ?? (system.matches ? "dark" : "light");
    document.documentElement.dataset.mantineColorScheme = Stoker.theme;
    if (!Stoker.setup) return;
    dash_clientside.set_props("mantine", { forceColorScheme: Stoker.theme });
    Stoker.redraw();
  }

  Stoker.toggleTheme = () => {
    Stoker.chosenTheme = Stoker.forGood("theme", Stoker.theme === "dark" ? "light" : "dark");
    show();
  };

  system.addEventListener("change", show);
  Stoker.on("started", show);
  show();
})();
