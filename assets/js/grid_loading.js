// AG Grid is a third of all our scripts, and no page needs it for its answer. It is loaded when first wanted.
(() => {
  let loading = null;

  function load() {
    loading ??= FleetRisk.runScript(document.getElementById("grid-script").href).catch(() => {
      loading = null;
      throw new Error("The table could not be loaded. Your inputs are kept: reload the page.");
    });
    return loading;
  }

  // The grid keeps its own rows and `grid.js` saves them, so what it reports to Dash is not needed.
  const ignore = () => {};

  function Grid({ grid }) {
    const [loaded, setLoaded] = React.useState(Boolean(window.dash_ag_grid));
    React.useEffect(() => {
      load().then(() => setLoaded(true), FleetRisk.showError);
    }, []);
    const [props] = React.useState(() => {
      const zoom = FleetRisk.rem() / 16; // the server measures columns for type of the usual size
      const scaled = (column) =>
        column.field ? { ...column, minWidth: column.minWidth * zoom } : { ...column, width: column.width * zoom };
      return { ...grid.props, columnDefs: grid.props.columnDefs.map(scaled), setProps: ignore };
    });
    return React.useMemo(
      () => loaded && React.createElement(React.Suspense, null, React.createElement(dash_ag_grid.AgGrid, props)),
      [loaded],
    );
  }

  // Fetched ahead, but only once a page has been drawn.
  FleetRisk.on("state", () => (document.getElementById("grid-script").rel ||= "prefetch"));
  document.addEventListener("pointerover", ({ target }) => target.closest?.("[data-opens]") && load().catch(ignore));

  window.fleetrisk.Grid = Grid;
})();
