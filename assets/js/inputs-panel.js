// The inputs beside the result, the drawer of grids below it, and the way to a fault in either.
(() => {
  const { commands, page, announce, on, reveal, demand } = FleetRisk;
  const BESIDE = matchMedia("(min-width: 1000px)"); // elsewhere the panel lies over the result's foot
  const PREFERENCE = "fleetrisk:inputs";
  const drawer = () => document.getElementById("drawer");
  const paneOf = (name) => drawer().querySelector(`[data-pane="${CSS.escape(name)}"]`);
  const openerOf = (name) => document.querySelector(`#inputs [data-opens="${CSS.escape(name)}"]`);
  let remembered = {}; // the open pane, so that it is still open after an upload or an undo
  let stateBefore = "";
  FleetRisk.faults = [];
  FleetRisk.units = {};

  function preference(value) {
    try {
      return value ? localStorage.setItem(PREFERENCE, value) : localStorage.getItem(PREFERENCE);
    } catch {
      return null; // the browser allows no storage
    }
  }

  function showPanel(open) {
    page().dataset.panel = open ? "open" : "closed";
    document.querySelector(".inputs-toggle").ariaExpanded = String(open);
    if (open && !BESIDE.matches) showPane("");
    announce("layout");
  }

  function showPane(name) {
    const shown = page();
    if (name && !paneOf(name)) return;
    if (name && !BESIDE.matches) showPanel(false);
    remembered = { analysis: shown.dataset.analysis, name };
    drawer().hidden = !name;
    for (const pane of drawer().querySelectorAll("[data-pane]")) pane.hidden = pane.dataset.pane !== name;
    for (const button of shown.querySelectorAll("#inputs [data-opens]"))
      button.ariaExpanded = String(button.dataset.opens === name);
    shown.classList.toggle("editing", Boolean(name));
    if (name) demand(name);
    announce("layout", { makeRoom: Boolean(name) });
  }

  function enterPane(name) {
    showPane(name);
    paneOf(name).focus({ preventScroll: true });
    if (paneOf(name).dataset.inputTable) FleetRisk.showCell({ table: name, row: 1 });
  }

  commands.togglePanel = () => {
    const open = page().dataset.panel !== "open";
    if (BESIDE.matches) preference(open ? "open" : "closed");
    showPanel(open);
    announce("layout", { makeRoom: open && !BESIDE.matches });
    document.querySelector(open ? "#inputs" : ".inputs-toggle").focus({ preventScroll: true });
  };

  document.addEventListener("click", ({ target }) => {
    const name = target.closest("[data-opens]")?.dataset.opens;
    if (!name) return;
    if (!drawer().hidden && !paneOf(name).hidden) return commands.closeDrawer();
    enterPane(name);
  });

  commands.closeDrawer = () => {
    const opener = openerOf(remembered.name);
    showPane("");
    (opener?.checkVisibility() ? opener : document.querySelector(".inputs-toggle")).focus({ preventScroll: true });
  };

  commands.enlargeDrawer = (_, button) => {
    button.ariaPressed = String(drawer().classList.toggle("enlarged"));
    announce("layout", { makeRoom: true });
  };

  // A grid and its cell editor take Esc first.
  document.addEventListener("keydown", ({ key, target }) => {
    if (key === "Escape" && target.closest?.("#drawer") && !target.closest(".grid, .dropdown"))
      commands.closeDrawer();
  });

  on("reveal", (target) => {
    const pane = target.closest("[data-pane]");
    if (pane && (pane.hidden || drawer().hidden)) showPane(pane.dataset.pane);
    if (target.closest("#inputs") && page().dataset.panel !== "open") showPanel(true);
  });

  on("opened", () => {
    if (!page()) return;
    stateBefore = "";
    FleetRisk.faults = [];
    showPanel(BESIDE.matches && preference() !== "closed");
    showPane(remembered.analysis === page().dataset.analysis ? remembered.name : "");
  });
  on("leaving", () => (remembered = {}));

  on("state", (state) => {
    const shown = page();
    if (!shown?.dataset.state) return;
    FleetRisk.faults = state.faults;
    FleetRisk.units = state.units;
    for (const button of shown.querySelectorAll("#inputs [data-opens]")) {
      const { opens, section } = button.dataset;
      const faulty = state.faults.some((fault) => fault.table === opens);
      button.classList.toggle("faulty-table", faulty);
      button.hidden = Boolean(section) && section !== shown.dataset.tab && !faulty;
      if (opens in state.tables) button.querySelector(".row-count").textContent = state.tables[opens].count;
    }
    FleetRisk.refreshGrids(state.tables);
    // With no result to look at, what needs completing is the page.
    if (shown.dataset.state === "empty" && stateBefore !== "empty") {
      const table = state.faults[0]?.table;
      showPane(table && paneOf(table) ? table : ":reading");
    }
    if (shown.dataset.state === "current" && ["", "empty"].includes(stateBefore))
      announce("layout", { makeRoom: true });
    stateBefore = shown.dataset.state;
  });

  function showSetting(setting) {
    const fields = [...document.querySelectorAll(`[data-setting="${CSS.escape(setting)}"]`)];
    const field = fields.find((candidate) => !candidate.closest("#fault, .shut"));
    reveal(field);
    field?.querySelector("input, select")?.focus({ preventScroll: true });
    return Boolean(field);
  }

  const showInputs = () => (paneOf(":reading") ? showPane(":reading") : showPanel(true));

  commands.showFault = () => {
    const [fault] = FleetRisk.faults;
    if (fault?.setting && showSetting(fault.setting)) return;
    if (fault?.table && paneOf(fault.table)) FleetRisk.showCell(fault);
    else showInputs();
  };

  // The remedy of a warning.
  commands.leadTo = async ({ tab, table, setting }) => {
    if (tab) await commands.openTab({ tab, target: "#tab-content" });
    if (table && paneOf(table)) enterPane(table);
    if (setting && !showSetting(setting)) showInputs();
  };
})();
