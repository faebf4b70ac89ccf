// A Plotly chart. dcc.Graph loads further scripts first and draws twice, which costs half a second.
(() => {
  const h = React.createElement;
  const REVEALING = ["toggle", "fleetrisk:layout"]; // a fold or a tab may have opened

  // The page is built while Plotly loads. The window's own `load` also comes where the script has failed.
  const script = document.getElementById("plotly-script");
  const loaded = new Promise((resolve) => {
    if (window.Plotly) return resolve();
    for (const source of [script, window]) source.addEventListener("load", resolve);
  })
    .then(() => window.Plotly || FleetRisk.runScript(script.src))
    .catch(() => null);

  async function onceLoaded(draw) {
    await FleetRisk.working(() => loaded);
    if (window.Plotly) return draw();
    FleetRisk.showError(new Error("The charts could not be loaded. Your inputs are kept: reload the page."));
  }

  const isFirst = (plot) => plot.parentElement === document.querySelector("#tab-content .plot, #slide .plot");

  // One chart to a frame, after the frame of the first, so that the page answers the user in between.
  const waiting = new Set();
  async function drawWaiting() {
    await FleetRisk.painted();
    for (const draw of waiting) {
      await FleetRisk.painted();
      waiting.delete(draw);
      queueMicrotask(draw); // a chart that fails does not stop the others
    }
  }

  // `least` is the height to which it may shrink, where the window is short of room.
  function Plot({ figure, config, pick, height, least, width }) {
    const holder = React.useRef();
    const drawn = React.useRef("");
    const wanted = React.useRef();
    wanted.current = { figure, pick };

    function picked({ points }) {
      const value = points.find((point) => typeof point.customdata === "string" && point.customdata)?.customdata;
      if (value && wanted.current.pick) FleetRisk.commands.setSetting({ setting: wanted.current.pick, value });
    }

    // A chart in a closed fold or tab waits until it has a size.
    function draw() {
      if (!window.Plotly) return onceLoaded(schedule);
      const plot = holder.current;
      if (!plot?.checkVisibility() || !plot.clientWidth) return;
      FleetRisk.fitChart(plot);
      const size = { width: plot.clientWidth, height: plot.clientHeight };
      const text = JSON.stringify({ ...wanted.current.figure, size });
      if (text === drawn.current) return;
      const { data, layout } = JSON.parse(text); // Plotly writes into what it is given
      Plotly.react(plot, data, { ...layout, ...size }, config);
      if (!drawn.current) plot.on("plotly_click", picked);
      drawn.current = text;
    }

    function drawLater() {
      const isIdle = !waiting.size;
      waiting.add(draw);
      if (isIdle) FleetRisk.working(drawWaiting);
    }

    // The first chart reaches the screen before the others are drawn.
    function schedule() {
      if (!holder.current) return;
      if (isFirst(holder.current)) return draw();
      drawLater();
    }

    React.useLayoutEffect(() => {
      holder.current.style.height ||= `${height}px`;
      queueMicrotask(schedule); // by then the rest of the page has made room
    }, [figure]);

    React.useEffect(() => {
      const plot = holder.current;
      // Its figure may have changed while it was out of sight.
      const catchUp = () => plot.checkVisibility() && drawLater();
      const observer = new ResizeObserver(catchUp);
      observer.observe(plot);
      for (const name of REVEALING) window.addEventListener(name, catchUp, { capture: true });
      return () => {
        observer.disconnect();
        for (const name of REVEALING) window.removeEventListener(name, catchUp, { capture: true });
        window.Plotly?.purge(plot);
      };
    }, []);

    return h("div", { ref: holder, style: { minWidth: width }, "data-natural": height, "data-least": least });
  }

  window.fleetrisk.Plot = Plot;
})();
