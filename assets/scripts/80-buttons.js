// What a button or link does is written in its data attributes, so a page needs no callback for it.
Stoker.buttons = {
  action: (json) => Stoker.act(JSON.parse(json)),
  view: (json) => Stoker.setView(JSON.parse(json)),
  download: (name) => Stoker.askPanel(name),
  retry: (name) => Stoker.askPanel(name),
  cancel: (name) => Stoker.cancelPanel(name),
  image: (id) => Stoker.saveImage(id),
  load: () => Stoker.loadScenario(),
  camera: (_, button) => Stoker.resetCamera(button),
  play: () => Stoker.togglePlay(),
  theme: () => Stoker.toggleTheme(),
  dismiss: () => Stoker.notify(),
  focus: (id) => document.getElementById(id).focus(),
  sidebar: (_, button) => button.setAttribute("aria-expanded", document.body.classList.toggle("sidebar-open")),
  link: (_, anchor) => Stoker.follow(anchor.href),
  nav: (page) => {
    Stoker.showPage(page);
    Stoker.record();
    Stoker.refresh();
  },
};

document.addEventListener("click", (event) => {
  const element = event.target.closest("button, a");
  const inNewTab = event.ctrlKey || event.metaKey || event.shiftKey;
  if (!element || !Stoker.setup || (element.href && inNewTab)) return;
  for (const [name, value] of Object.entries(element.dataset)) {
    if (!Object.hasOwn(Stoker.buttons, name)) continue;
    event.preventDefault();
    if (Stoker.desk || name === "retry") Stoker.buttons[name](value, element);
  }
});
