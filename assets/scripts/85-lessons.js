// Makes room for the lesson banner, and offers the first lesson until one is opened or the offer is declined.
(() => {
  const GAP = 12;
  let open = false;

  const offer = (shown) => document.body.classList.toggle("lesson-offered", shown);

  Stoker.buttons.decline = () => {
    Stoker.forGood("lesson-declined", true);
    offer(false);
  };

  function resized([{ target: banner }]) {
    const height = banner.offsetHeight;
    document.getElementById("main").style.setProperty("--banner-height", `${height && height + GAP}px`);
    if (height && !open) {
      Stoker.buttons.decline();
      banner.focus();
    }
    open = height > 0;
  }

  Stoker.on("started", () => {
    offer(!Stoker.forGood("lesson-declined"));
    // On the next frame, because what this resizes is itself observed.
    const observer = new ResizeObserver((entries) => requestAnimationFrame(() => resized(entries)));
    observer.observe(document.getElementById("lesson"));
  });
})();
