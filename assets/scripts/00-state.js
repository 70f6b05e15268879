// What this tab holds. Dash loads the scripts in the order of their names, and each adds to `Stoker`.
window.Stoker = (() => {
  const token = () =>
    Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");

  // Browsers may refuse storage, and the page works without it.
  const remembered = (area) => (key, value) => {
    try {
      if (value !== undefined) window[area].setItem(`stoker-${key}`, JSON.stringify(value));
      return JSON.parse(window[area].getItem(`stoker-${key}`));
    } catch {
      return value ?? null;
    }
  };
  const forSession = remembered("sessionStorage");

  return {
    tab: token(),
    session: forSession("session") ?? forSession("session", token()),
    setup: null,
    desk: null,
    fragment: "",
    page: null,
    view: {},
    forSession,
    forGood: remembered("localStorage"),
    announce: (name, detail) => document.dispatchEvent(new CustomEvent(`stoker:${name}`, { detail })),
    on: (name, listener) => document.addEventListener(`stoker:${name}`, (event) => listener(event.detail)),
  };
})();

window.dash_clientside = { ...window.dash_clientside, stoker: {} };
// A sidebar slider moves along a list of round numbers.
window.dashMantineFunctions = { stopAt: (index, { stops }) => stops[Math.round(index)] };
