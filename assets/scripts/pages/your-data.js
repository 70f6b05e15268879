// Sends a chosen or dropped price file to the server as it is, and puts its token in the view.
import { all, chooseFile, closest, onButton, setView, state, url } from "../stoker.js";

const LONGEST_NAME = 200;

/** The file last chosen for each card, so that a slow upload cannot replace a later one. @type {Map<Element, File>} */
const latest = new Map();

/**
 * @param {File} file
 * @returns {Promise<{ token?: string, message?: string }>}
 */
async function post(file) {
  const headers = { "X-Stoker-Session": state.session, "Content-Type": "application/octet-stream" };
  try {
    return await (await fetch(url("upload"), { method: "POST", headers, body: file })).json();
  } catch {
    return { message: "It could not be sent. Check that it is a file and that the server is running." };
  }
}

/**
 * The change of view that makes way for a new file. One that is sent again keeps the choices made for it.
 * @param {HTMLElement} card
 * @param {string} token
 */
function forgotten(card, token) {
  /** @param {HTMLElement} one */
  const held = (one) => state.view[`my_${one.dataset.drop}`];
  // Real history does not mix with the sample.
  const isHistory = ["power", "gas"].includes(card.dataset.drop ?? "");
  const gone = all("[data-drop]").filter((one) =>
    one === card ? held(one) !== token : isHistory && held(one) === card.dataset.sample,
  );
  return Object.assign({}, ...gone.map((one) => JSON.parse(one.dataset.clears ?? "{}")));
}

/**
 * @param {HTMLElement} card
 * @param {File} file
 */
async function send(card, file) {
  const { drop: role, mostBytes, tooLarge } = card.dataset;
  /** @param {string} message */
  const say = (message) => card.querySelector(".my-sending")?.replaceChildren(message);
  latest.set(card, file);
  if (file.size > Number(mostBytes)) return say(`${file.name}: ${tooLarge}`);
  say(`Sending ${file.name}…`);
  const { token, message } = await post(file);
  if (latest.get(card) !== file) return;
  if (!token) return say(`${file.name}: ${message}`);
  card.querySelector(".my-sending")?.replaceChildren();
  const name = [...file.name].slice(0, LONGEST_NAME).join("");
  setView({ ...forgotten(card, token), [`my_${role}`]: token, [`my_${role}_name`]: name, my_sent: Date.now() });
}

onButton("upload", async (_, button) => {
  const card = button.closest("[data-drop]");
  const file = await chooseFile("");
  if (file && card instanceof HTMLElement) send(card, file);
});

/** @param {DragEvent} event */
function drag(event) {
  const transfer = event.dataTransfer;
  if (state.page !== "your-data" || !transfer?.types.includes("Files")) return;
  // A near miss would otherwise make the browser leave the page for the file.
  event.preventDefault();
  const card = closest(event, "[data-drop]");
  transfer.dropEffect = card ? "copy" : "none";
  for (const one of all("[data-drop]")) one.toggleAttribute("data-over", one === card && event.type === "dragover");
  const [file] = transfer.files;
  if (card && file && event.type === "drop") send(card, file);
}

document.addEventListener("dragover", drag);
document.addEventListener("dragleave", drag);
document.addEventListener("drop", drag);

// A refusal is about a file that never arrived, and goes when the card is put to another use.
document.addEventListener("click", (event) => {
  if (!closest(event, "[data-page=your-data] [data-view]")) return;
  for (const message of all(".my-sending")) message.replaceChildren();
});
