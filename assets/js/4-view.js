// Fetches a page's result and its tabs, laid out for the room that they have. `pages/views.py` answers.
(() => {
  const { commands, announce, on, rem, painted, working, showError, markFailed, post } = FleetRisk;
  const { draw, fill, setContents, tabInAddress, goToTab, replaceTab } = FleetRisk;
  const SUMMARY = "summary";
  const WIDTH_TOLERANCE = 0.1; // a chart stretches this far before it is laid out again
  const RESIZE_PAUSE_MS = 150;
  const WAITING = "This tab opens once the fault named above is corrected.";
  let view = null;

  class View {
    panes = new Map(); // tab -> what was drawn for it, and for which result and room
    result = null; // the last one that the server could work out
    state = { faults: [], stale: false };
    requests = {};
    path = location.pathname;

    constructor(root, source, subject) {
      Object.assign(this, { root, source, subject });
    }

    get room() {
      return { width: document.getElementById("tab-panes").parentElement.clientWidth, zoom: rem() / 16 };
    }

    get tab() {
      const asked = tabInAddress() || SUMMARY;
      return !this.result || this.result.tabs.includes(asked) ? asked : SUMMARY;
    }

    // Only the newest request of a kind is answered. `early` may already hold its reply.
    async ask(kind, body, early) {
      this.requests[kind]?.abort();
      const { signal } = (this.requests[kind] = early?.request ?? new AbortController());
      try {
        const reply = (await early?.reply) ?? (await this.send(kind, body, signal));
        return signal.aborted ? null : reply;
      } catch (error) {
        if (signal.aborted) return null;
        markFailed();
        showError(error);
      } finally {
        if (!signal.aborted) delete this.requests[kind];
      }
    }

    send(kind, body, signal) {
      return post(this.source, kind, { ...body, subject: this.subject }, signal);
    }

    get question() {
      return { tab: tabInAddress() || SUMMARY, ...this.room, opening: this.opening, shown: Boolean(this.result) };
    }

    // Asks for the result of an edit that is still on its way, so that the server goes straight on to it.
    askEarly(revision) {
      const [request, question] = [new AbortController(), this.question];
      const reply = this.send("view", { ...question, revision }, request.signal).then(
        (answer) => (answer.revision === revision ? answer : null),
        () => null,
      );
      return { request, reply, revision, question: JSON.stringify(question) };
    }

    async refresh(early) {
      const { room, root, question } = this;
      const { revision } = root.dataset;
      this.requests.tab?.abort();
      const fits = early?.revision === Number(revision) && early.question === JSON.stringify(question);
      if (!fits) early?.request.abort();
      const reply = await this.ask("view", question, fits ? early : null);
      if (!reply || this.path !== location.pathname) return; // the next page may be on its way
      this.state = reply.state;
      if (!reply.state.stale) {
        this.result = { tabs: reply.tabs };
        this.opening ??= reply.figures;
        for (const tab of this.panes.keys()) if (tab !== this.tab) this.panes.delete(tab);
        if (this.tab === SUMMARY && tabInAddress()) replaceTab("");
      }
      root.dataset.state = !reply.state.stale ? "current" : this.result ? "stale" : "empty";
      root.dataset.computed = revision;
      fill({ ...reply.parts, ...(this.result ? {} : { answer: null }) });
      if (reply.summary) this.keep(SUMMARY, { content: reply.summary }, room);
      await this.showTab();
    }

    keep(tab, { content, faults = [] }, room) {
      const id = tab === SUMMARY ? "main" : `tab-${tab}`;
      const drawn = React.createElement("div", { id, className: "stack" }, draw(content));
      this.panes.set(tab, { tab, content: drawn, faults, room, result: this.result });
    }

    isCurrent(pane) {
      const { width, zoom } = this.room;
      const fits = pane && Math.abs(pane.room.width / width - 1) <= WIDTH_TOLERANCE;
      return fits && pane.result === this.result && Math.abs(pane.room.zoom - zoom) < 0.05;
    }

    async showTab() {
      const { tab, room } = this;
      this.display();
      if (!this.result || this.requests.view || this.isCurrent(this.panes.get(tab))) return;
      if (this.state.stale && this.panes.has(tab)) return;
      const reply = this.state.stale ? { content: WAITING } : await this.ask("tab", { tab, ...room });
      if (!reply) return;
      this.keep(tab, reply, room);
      this.display();
    }

    display() {
      const { tab, root } = this;
      if (root.dataset.tab && root.dataset.tab !== tab) announce("turned");
      root.dataset.tab = tab;
      for (const button of root.querySelectorAll("[role=tab][data-tab]")) {
        button.ariaSelected = String(button.dataset.tab === tab);
        button.tabIndex = button.dataset.tab === tab ? 0 : -1;
      }
      setContents({ panes: { panes: [...this.panes.values()], open: tab } });
      announce("layout");
      // The grids and fields follow once the chart is on the screen.
      working(() => painted().then(() => view === this && this.announceState()));
    }

    announceState() {
      const own = this.state.stale ? [] : (this.panes.get(this.tab)?.faults ?? []);
      announce("state", { ...this.state, faults: [...this.state.faults, ...own] });
    }

    close() {
      for (const request of Object.values(this.requests)) request.abort();
    }
  }

  // Placed last on a page whose result is fetched. `source` is its part of the routes' address.
  function LiveView({ source, subject }) {
    const marker = React.useRef();
    React.useEffect(() => {
      const own = (view = new View(marker.current.parentElement, source, subject));
      let timer;
      const resized = new ResizeObserver(() => {
        clearTimeout(timer);
        const outgrown = () => view === own && own.panes.has(own.tab) && !own.isCurrent(own.panes.get(own.tab));
        timer = setTimeout(() => outgrown() && showTab(), RESIZE_PAUSE_MS);
      });
      resized.observe(document.getElementById("tab-panes").parentElement);
      // React is still drawing, and would refuse to draw again.
      working(async () => {
        await null;
        announce("opened");
        await own.refresh();
      });
      return () => {
        resized.disconnect();
        own.close();
        if (view === own) view = null;
      };
    }, []);
    return React.createElement("span", { ref: marker, hidden: true });
  }

  const showTab = () => view && working(() => view.showTab());
  on("tab", showTab);

  commands.openTab = async ({ tab, target }) => {
    goToTab(tab === SUMMARY ? "" : tab);
    if (!target) return;
    await showTab();
    commands.scrollTo({ target });
  };

  window.fleetrisk.LiveView = LiveView;
  FleetRisk.askEarly = (revision) => view?.askEarly(revision);
  FleetRisk.refresh = ({ anew, early } = {}) => {
    if (view && anew) view.opening = undefined;
    return view && working(() => view.refresh(early));
  };
})();
