// A Plotly chart. dcc.Graph loads further scripts first and draws twice, which costs half a second.
(() => {
  const h = React.createElement;

  const isFirst = (plot) => plot.parentElement === document.querySelector("#tab-content .plot, #slide .plot");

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
      const plot = holder.current;
      if (!plot?.clientWidth) return;
      FleetRisk.fitChart(plot);
      const size = { width: plot.clientWidth, height: plot.clientHeight };
      const text = JSON.stringify({ ...wanted.current.figure, size });
      if (text === drawn.current) return;
      const { data, layout } = JSON.parse(text); // Plotly writes into what it is given
      Plotly.react(plot, data, { ...layout, ...size }, config);
      if (!drawn.current) plot.on("plotly_click", picked);
      drawn.current = text;
    }

    const drawLater = () => FleetRisk.working(() => FleetRisk.painted().then(draw));

    // The first chart reaches the screen before the others are drawn.
    function schedule() {
      if (!holder.current) return;
      if (isFirst(holder.current)) return draw();
      drawLater();
    }

    React.useLayoutEffect(() => {
      holder.current.style.height ||= `${height}px`;
      queueMicrotask(schedule); // by then its tab is in the document
    }, [figure]);

    React.useEffect(() => {
      const plot = holder.current;
      const observer = new ResizeObserver(() => {
        const { width, height } = plot.layout ?? {};
        if (!plot.clientWidth || (width === plot.clientWidth && height === plot.clientHeight)) return;
        drawLater();
      });
      observer.observe(plot);
      return () => {
        observer.disconnect();
        Plotly.purge(plot);
      };
    }, []);

    return h("div", { ref: holder, style: { minWidth: width }, "data-natural": height, "data-least": least });
  }

  window.fleetrisk.Plot = Plot;
})();
