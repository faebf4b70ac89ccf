// Holds back slow components below the fold until the page's answer has been drawn, or has taken too long.
(() => {
  const LONGEST_WAIT_MS = 1500;

  function Deferred({ children, className, style }) {
    const [shown, show] = React.useReducer(() => true, false);
    React.useEffect(() => {
      const timer = setTimeout(show, LONGEST_WAIT_MS);
      const afterPaint = () => requestAnimationFrame(() => setTimeout(show, 50));
      window.addEventListener("fleetrisk:state", afterPaint, { once: true });
      return () => {
        clearTimeout(timer);
        window.removeEventListener("fleetrisk:state", afterPaint);
      };
    }, []);
    return React.createElement("div", { className, style }, shown ? children : null);
  }

  window.fleetrisk = { ...window.fleetrisk, Deferred };
})();
