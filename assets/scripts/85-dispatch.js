// Three panels of the Dispatch page wait for one simulation. Cancel and Retry on the first speak for the others.
Stoker.on("answered", ({ name, state }) => {
  if (name !== "dispatch-simulation" || Stoker.page !== "dispatch") return;
  for (const other of ["dispatch-outlook", "dispatch-path", "dispatch-bump"]) {
    const channel = Stoker.Channel.all[other];
    if (state === "cancelled" && channel.busy) Stoker.askPanel(other, { cancel: true });
    if (state === "done" && ["cancelled", "failed"].includes(channel.state)) Stoker.askPanel(other);
  }
});
