// Draws components as the server describes them, straight into React.
// A result has hundreds, and Dash's own wrapping of each would take longer than computing and charting it.
(() => {
  const h = React.createElement;
  const contents = new Map();
  const listeners = new Set();

  // A component is known by its turn among those of its kind, so that it keeps its state when others come and go.
  function drawAll(nodes) {
    const turns = {};
    return nodes.map((node) => {
      const { "data-chart": chart, "data-table": table, className } = node?.props ?? {};
      const kind = `${node?.type} ${chart ?? table ?? className}`;
      return draw(node, `${kind} ${(turns[kind] = (turns[kind] ?? 0) + 1)}`);
    });
  }

  function draw(node, key) {
    if (Array.isArray(node)) return drawAll(node);
    if (node === null || typeof node !== "object") return node;
    const { children, ...props } = node.props;
    const type = node.namespace === "fleetrisk" ? window.fleetrisk[node.type] : node.type.toLowerCase();
    return h(type, { ...props, key: props.id ?? key }, draw(children ?? null));
  }

  function subscribe(listener) {
    listeners.add(listener);
    return () => listeners.delete(listener);
  }

  const useContent = (name) => React.useSyncExternalStore(subscribe, () => contents.get(name));

  // What is given is on the page when this returns.
  function setContents(named) {
    for (const [name, content] of Object.entries(named)) contents.set(name, content);
    const titles = (selector) => [...document.querySelectorAll(`#page ${selector} > summary`)];
    const opened = new Set(titles("details[open]").map((title) => title.textContent));
    const holders = new Set(titles("details").map((title) => title.closest("[id]")));
    ReactDOM.flushSync(() => listeners.forEach((listener) => listener()));
    // A fold stays open even where it has moved among the others.
    for (const title of opened.size ? titles("details") : [])
      if (opened.has(title.textContent) && holders.has(title.closest("[id]"))) title.parentElement.open = true;
  }

  const fill = (parts) =>
    setContents(Object.fromEntries(Object.entries(parts).map(([name, node]) => [name, draw(node)])));

  // A place on the page that `fill` fills by its id. Until then it shows its children.
  function Slot({ id, tag = "div", className, role, children }) {
    const content = useContent(id);
    React.useLayoutEffect(() => () => contents.delete(id), []);
    return h(tag, { id, className, role }, content === undefined ? children : content);
  }

  // Tabs that were seen stay drawn and laid out, so that going back to one only has to paint it.
  function TabPanes({ className }) {
    const { panes = [], open = "" } = useContent("panes") ?? {};
    React.useLayoutEffect(() => () => contents.delete("panes"), []);
    const shown = { id: "tab-content", role: "tabpanel", "aria-label": "Result" };
    const frame = ({ tab, content }) => h("div", { key: tab, ...(tab === open ? shown : { className: "shut" }) }, content);
    const awaited = panes.some((pane) => pane.tab === open) ? [] : [{ tab: open }];
    return h("div", { id: "tab-panes", className }, [...panes, ...awaited].map(frame));
  }

  // Mounts its children when `FleetRisk.demand` first names it, since a grid is slow to start.
  function OnDemand({ name, children }) {
    const wanted = useContent(`demand:${name}`);
    React.useLayoutEffect(() => () => contents.delete(`demand:${name}`), []);
    return wanted ? children : null;
  }

  // Components that never change, drawn without Dash.
  const Fixed = ({ content }) => React.useMemo(() => draw(content), [content]);

  Object.assign(window.fleetrisk, { Slot, TabPanes, OnDemand, Fixed, Store: () => null });
  Object.assign(FleetRisk, { draw, fill, setContents });
  FleetRisk.demand = (name) => setContents({ [`demand:${name}`]: true });
})();
