// A Plotly chart. dcc.Graph loads further scripts first and draws twice, which costs half a second.
(() => {
  const h = React.createElement;

  function Plot({ figure, config, pick, style }) {
    const holder = React.useRef();
    const drawn = React.useRef("");
    const setting = React.useRef();
    setting.current = pick;

    React.useLayoutEffect(() => {
      const text = JSON.stringify(figure);
      if (text === drawn.current) return;
      const plot = holder.current;
      function draw() {
        drawn.current = text;
        const { data, layout } = JSON.parse(text); // Plotly writes into what it is given
        Plotly.react(plot, data, layout, config);
      }
      // The answer and the main chart reach the screen before the page's further charts are redrawn.
      if (!drawn.current || !plot.closest("#main > :not(:first-child)")) return draw();
      let timer;
      const frame = requestAnimationFrame(() => (timer = setTimeout(draw, 20)));
      return () => {
        cancelAnimationFrame(frame);
        clearTimeout(timer);
      };
    }, [figure]);

    React.useEffect(() => {
      const plot = holder.current;
      plot.on("plotly_click", ({ points }) => {
        const value = points.find(
          (point) => typeof point.customdata === "string" && point.customdata,
        )?.customdata;
        if (value && setting.current) FleetRisk.commands.setSetting({ setting: setting.current, value });
      });
      const observer = new ResizeObserver(() => {
        const svg = plot.querySelector(".main-svg");
        const differs = (size, attribute) => Math.abs(size - svg.getAttribute(attribute)) > 1;
        const resized = svg && (differs(plot.clientWidth, "width") || differs(plot.clientHeight, "height"));
        if (resized && plot.clientWidth) Plotly.Plots.resize(plot);
      });
      observer.observe(plot);
      return () => {
        observer.disconnect();
        Plotly.purge(plot);
      };
    }, []);

    return h("div", { ref: holder, style });
  }

  window.fleetrisk = { ...window.fleetrisk, Plot };
})();
