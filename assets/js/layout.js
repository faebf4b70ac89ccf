// Shares the window's height between the answer, the first chart and whatever is open below them.
(() => {
  const { on, rem } = FleetRisk;
  const root = document.documentElement;
  const heightOf = (element) => element?.offsetHeight ?? 0;
  const isFixed = (element, how) => element && getComputedStyle(element).position === how;
  const known = {};
  let scrolledTo = null;

  function setLength(name, pixels) {
    if (known[name] !== pixels) root.style.setProperty(name, `${(known[name] = pixels)}px`);
  }

  // What covers the window's head and foot, and how far the page scrolls before its head sticks.
  function covers() {
    const verdict = document.querySelector(".verdict");
    const sheets = [...document.querySelectorAll("#drawer, #inputs")].filter((each) => isFixed(each, "fixed"));
    const header = document.querySelector(".analysis > .page-header");
    return {
      head: isFixed(verdict, "sticky") ? heightOf(verdict) : 0,
      foot: Math.max(0, ...sheets.map(heightOf)),
      header: header ? header.getBoundingClientRect().bottom + scrollY : 0,
    };
  }

  // The first chart of the open tab and any beside it, unless a table leads.
  function leadingPlots() {
    const shown = (selector, within) => [...within.querySelectorAll(selector)].filter((each) => each.checkVisibility());
    const [first] = shown("#tab-content :is(.plot, .result-table)", document);
    if (!first?.matches(".plot")) return [];
    const columns = first.closest(".columns");
    return columns ? [...columns.children].flatMap((column) => shown(".plot", column).slice(0, 1)) : [first];
  }

  // A chart gives up height, down to its least, to be seen whole.
  function fit(chart) {
    const { natural, least } = chart.dataset;
    let height = Number(natural);
    if (least && leadingPlots().includes(chart.parentElement)) {
      const { head, foot, header } = covers();
      const top = chart.getBoundingClientRect().top + scrollY;
      const above = !foot ? top : head ? top - header : 2.5 * rem();
      const room = Math.floor(innerHeight - foot - above - 0.4 * rem());
      if (room >= least || foot) height = Math.min(height, Math.max(room, least));
    }
    if (chart.style.height !== `${height}px`) chart.style.height = `${height}px`;
  }

  function scrollChartIntoView({ head, foot, header }) {
    const [plot] = leadingPlots();
    if (!plot) return window.scrollTo(0, Math.max(scrollY, head ? header : 0));
    const { top, bottom } = plot.getBoundingClientRect();
    const whole = scrollY + bottom + 0.4 * rem() - (innerHeight - foot);
    window.scrollTo(0, Math.min(Math.max(whole, head ? header : 0), scrollY + top - head));
  }

  function arrange({ makeRoom } = {}) {
    const now = covers();
    setLength("--head", now.head);
    setLength("--foot", now.foot);
    for (const plot of leadingPlots()) fit(plot.firstElementChild);
    // An answer or a figure that grows must not push the chart away, unless the user has scrolled elsewhere.
    if (!now.foot) scrolledTo = null;
    else if (makeRoom || scrolledTo === Math.round(scrollY)) {
      scrollChartIntoView(now);
      scrolledTo = Math.round(scrollY);
    }
  }

  const watcher = new ResizeObserver(() => requestAnimationFrame(() => arrange()));
  on("opened", () => {
    watcher.disconnect();
    for (const element of document.querySelectorAll(".verdict, #drawer")) watcher.observe(element);
  });
  on("layout", (options) => arrange(options ?? {}));
  on("turned", () => {
    window.scrollTo(0, Math.min(scrollY, covers().header));
    scrolledTo = Math.round(scrollY);
  });
  window.addEventListener("resize", () => arrange());

  FleetRisk.fitChart = fit;
})();
