// Applies the server's updates to components, and tells a user's change to a control from one of those.
(() => {
  const applied = new Map();
  const figures = new Map();

  const idOf = (key) => {
    const [role, name] = key.split(":");
    return name ? { role, name } : key;
  };

  const dressed = (id, figure) => {
    const layout = { ...figure.layout, template: Stoker.setup.templates[Stoker.theme] };
    if (layout.scene) layout.scene = Stoker.framed(id, layout.scene);
    // Plotly writes into the figure that it is given.
    return structuredClone({ data: figure.data, layout });
  };

  // Most props of most updates are unchanged, and each `set_props` wakes every component.
  Stoker.apply = (updates = {}, keepControls = false) => {
    for (const [key, props] of Object.entries(updates)) {
      const changed = {};
      for (const [prop, value] of Object.entries(props)) {
        const held = keepControls && key.includes(":") && (prop === "value" || prop === "checked");
        const text = JSON.stringify(value);
        if (held || applied.get(`${key}.${prop}`) === text) continue;
        applied.set(`${key}.${prop}`, text);
        if (prop === "figure") figures.set(key, value);
        changed[prop] = prop === "figure" ? dressed(key, value) : value;
      }
      if (Object.keys(changed).length) dash_clientside.set_props(idOf(key), changed);
    }
  };

  Stoker.redraw = (ids = figures.keys()) => {
    for (const id of ids) dash_clientside.set_props(id, { figure: dressed(id, figures.get(id)) });
  };

  Stoker.on("control", ({ role, name, prop, value }) => {
    const key = `${role}:${name}.${prop}`;
    const text = JSON.stringify(value ?? null);
    // A control that the server has not filled in yet is only announcing its arrival.
    if (!applied.has(key) || applied.get(key) === text) return;
    applied.set(key, text);
    if (role === "view" || role === "switch") {
      Stoker.setView({ [name]: value }, typeof value === "number" ? name : null);
    } else if (role === "slider") {
      const { stops } = JSON.parse(applied.get(`slider:${name}.scale`)).options;
      Stoker.act({ do: "set", name, value: stops[value] }, name);
    } else {
      Stoker.act({ do: "set", name, value });
    }
  });
})();
