// Plays the hours of the Surfaces page, each one as soon as the last has been drawn.
(() => {
  const FRAME_MS = 140;
  let timer = null;

  function setPlaying(playing) {
    Stoker.playing = playing;
    clearTimeout(timer);
    document.getElementById("play").setAttribute("aria-pressed", playing);
  }

  const nextHour = () => Number(Stoker.view.hour ?? 0) + 1;
  const atEnd = () => nextHour() >= Stoker.desk.study.scenario.horizon;

  function advance() {
    if (atEnd() || Stoker.page !== "surfaces") setPlaying(false);
    else Stoker.setView({ hour: nextHour() }, "play");
  }

  Stoker.togglePlay = () => {
    const starts = !Stoker.playing && Stoker.desk.study.scenario.horizon > 1;
    if (starts) Stoker.setView({ hour: atEnd() ? 0 : nextHour() }, "play");
    setPlaying(starts);
  };

  Stoker.on("answered", ({ name, state }) => {
    if (!Stoker.playing || name !== "surfaces" || state === "working") return;
    clearTimeout(timer);
    if (state === "done") timer = setTimeout(advance, FRAME_MS);
    else setPlaying(false);
  });
  Stoker.on("navigated", () => setPlaying(false));
})();
