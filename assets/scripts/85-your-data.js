// Sends a chosen or dropped price file to the server as it is, and puts its token in the view.
(() => {
  const latest = {};
  const cards = () => [...document.querySelectorAll("[data-drop]")];

  async function post(file) {
    const headers = { "X-Stoker-Session": Stoker.session, "Content-Type": "application/octet-stream" };
    try {
      return await (await fetch(Stoker.url("upload"), { method: "POST", headers, body: file })).json();
    } catch {
      return { message: "It could not be sent. Check that it is a file and that the server is running." };
    }
  }

  async function send(card, file) {
    const { drop: role, sample, mostBytes, tooLarge } = card.dataset;
    const say = (message) => (card.querySelector(".my-sending").textContent = message);
    latest[role] = file;
    if (file.size > Number(mostBytes)) return say(`${file.name}: ${tooLarge}`);
    say(`Sending ${file.name}…`);
    const { token, message } = await post(file);
    if (latest[role] !== file) return;
    say(token ? "" : `${file.name}: ${message}`);
    if (!token) return;
    // A file that is sent again keeps the choices made for it. Real history does not mix with the sample.
    const goes = ({ drop }) =>
      drop === role ? Stoker.view[`my_${drop}`] !== token : role !== "curve" && Stoker.view[`my_${drop}`] === sample;
    const gone = cards().map((one) => one.dataset).filter(goes);
    const forgotten = Object.assign({}, ...gone.map(({ clears }) => JSON.parse(clears)));
    const name = [...file.name].slice(0, 200).join("");
    Stoker.setView({ ...forgotten, [`my_${role}`]: token, [`my_${role}_name`]: name, my_sent: Date.now() });
  }

  Stoker.buttons.upload = (_, button) => Stoker.chooseFile("", (file) => send(button.closest("[data-drop]"), file));

  function drag(event) {
    if (Stoker.page !== "your-data" || !event.dataTransfer.types.includes("Files")) return;
    // A near miss would otherwise make the browser leave the page for the file.
    event.preventDefault();
    const card = event.target.closest?.("[data-drop]");
    event.dataTransfer.dropEffect = card ? "copy" : "none";
    for (const one of cards()) {
      one.toggleAttribute("data-over", one === card && event.type === "dragover");
    }
    if (card && event.type === "drop" && event.dataTransfer.files.length) send(card, event.dataTransfer.files[0]);
  }

  for (const type of ["dragover", "dragleave", "drop"]) document.addEventListener(type, drag);

  // A refusal is about a file that never arrived, and goes when the card is put to another use.
  document.addEventListener("click", (event) => {
    if (!event.target.closest?.("[data-page=your-data] [data-view]")) return;
    for (const message of document.querySelectorAll(".my-sending")) message.textContent = "";
  });
})();
