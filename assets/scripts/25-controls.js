// Announces each change to a control. It reads Dash's store, because even a client-side callback would take half of
// the time allowed for a new slice. This is the only use of Dash's internals, and why its minor version is pinned.
Stoker.on("started", () => {
  const [store] = window.dash_stores;
  const seen = new Map();
  let looked = null;

  function look() {
    const { layout, paths } = store.getState();
    if (layout === looked) return;
    looked = layout;
    for (const { values, path } of paths.objs["name,role"]) {
      const [name, role] = values;
      const prop = role === "switch" ? "checked" : "value";
      const props = path.reduce((node, step) => node?.[step], layout)?.props;
      const key = `${role}:${name}`;
      if (!props || (seen.has(key) && seen.get(key) === props[prop])) continue;
      const known = seen.has(key);
      seen.set(key, props[prop]);
      if (known) Stoker.announce("control", { role, name, prop, value: props[prop] });
    }
  }

  look();
  store.subscribe(look);
});
