// A part of a page that takes computing. Each is fetched once it is near the screen, and one at a time.
(() => {
  const { post, draw, working } = FleetRisk;
  let queue = Promise.resolve();

  function Fetched({ source, action, again, className, children }) {
    const holder = React.useRef();
    const [content, setContent] = React.useState(children);
    React.useEffect(() => {
      const leaving = new AbortController();
      const fetchContent = () =>
        post(source, action, {}, leaving.signal).then(
          (reply) => setContent(draw(reply.content)),
          (error) => setContent(error.message),
        );
      const near = new IntersectionObserver(
        (entries) => {
          if (!entries.some((entry) => entry.isIntersecting)) return;
          if (!again) near.disconnect();
          const before = queue;
          queue = working(() => before.then(FleetRisk.saved).then(fetchContent));
        },
        { rootMargin: "100%" },
      );
      near.observe(holder.current);
      return () => {
        near.disconnect();
        leaving.abort();
      };
    }, [source, action]);
    return React.createElement("div", { ref: holder, className }, content);
  }

  window.fleetrisk.Fetched = Fetched;
})();
