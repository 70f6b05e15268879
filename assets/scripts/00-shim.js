// Stands in for the old global until the numbered scripts have become modules under pages/.
import * as stoker from "./stoker.js";

const { state } = stoker;
window.Stoker = {
  get view() { return state.view; },
  get page() { return state.page; },
  get desk() { return state.editor; },
  session: state.session,
  on: stoker.on,
  url: stoker.url,
  redraw: stoker.redraw,
  Channel: { all: { editor: { busy: true } } },
  act: (action) => stoker.edit([action]),
  setView: (changes, gesture) => stoker.setView(changes, { gesture, held: Stoker.playing }),
  forGood: (key, value) => (value === undefined ? stoker.localMemory.get(key) : stoker.localMemory.set(key, value)),
  chooseFile: (accept, then) => stoker.chooseFile(accept).then(then),
  buttons: new Proxy({}, { set: (target, name, handler) => (stoker.onButton(name, handler), (target[name] = handler)) }),
};
stoker.onButton("camera", (_, button) => Stoker.resetCamera(button));
stoker.onButton("play", () => Stoker.togglePlay());
stoker.dressFigures((id, { layout }) => {
  if (layout.scene && Stoker.framed) layout.scene = Stoker.framed(id, layout.scene);
});
