// Shows the state of an analysis's page: a result that is out of date, faults, units and the open tab.
(() => {
  const { commands, page, reveal } = FleetRisk;
  FleetRisk.faults = [];
  FleetRisk.units = {};

  window.dash_clientside.fleetrisk.afterPaint = (value) =>
    FleetRisk.working(
      () =>
        new Promise((resolve) => {
          requestAnimationFrame(() => setTimeout(resolve, 10, value));
          setTimeout(resolve, 500, value); // a window in the background paints nothing
        }),
    );

  window.dash_clientside.fleetrisk.showState = (computed, tabFaults, tab) => {
    const shown = page();
    if (!computed || !shown) return;
    FleetRisk.faults = [...computed.faults, ...(tabFaults ?? [])];
    FleetRisk.units = computed.units.settings;
    shown.dataset.state = computed.stale ? "stale" : "current";
    shown.dataset.computed = computed.edited ?? "";
    if (!computed.stale) shown.dataset.tab = computed.sections.includes(tab) ? tab : computed.sections[0];
    else if (shown.querySelector(`[role=tab][data-tab="${tab}"]`)) shown.dataset.tab = tab;
    for (const holder of shown.querySelectorAll(".section-table")) {
      const table = holder.firstElementChild.dataset.inputTable;
      const faulty = FleetRisk.faults.some((fault) => fault.table === table);
      holder.classList.toggle("shown", faulty || holder.dataset.section === shown.dataset.tab);
    }
    FleetRisk.refreshGrids(computed.units.headers);
    window.dispatchEvent(new CustomEvent("fleetrisk:state"));
  };

  commands.showFault = () => {
    const [fault] = FleetRisk.faults;
    const field = fault?.setting && document.querySelector(`main section [data-setting="${fault.setting}"]`);
    if (field) {
      reveal(field);
      field.querySelector("input, select")?.focus({ preventScroll: true });
    } else if (fault?.table && document.querySelector(`[data-input-table="${fault.table}"]`))
      FleetRisk.showCell(fault);
    else reveal(document.getElementById("inputs"));
  };
})();
