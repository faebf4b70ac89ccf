// Every request passes here, so that the page can show work in progress and a server that went away.
(() => {
  const { address } = FleetRisk;
  const nativeFetch = window.fetch.bind(window);
  const RETRY_MS = 1500;
  const GATEWAY_FAULTS = [502, 503, 504];
  const OFFLINE =
    "The server cannot be reached, so results may be out of date. " +
    "Keep this page open: your edits are sent when it is back.";
  const SLOW_MS = 600;
  let pending = 0;
  let slowTimer = null;
  let reconnecting = null;

  const status = Object.assign(document.createElement("div"), { id: "connection", role: "status" });
  document.body.append(status);

  // Quick work shows nothing: restyling the page for it would slow every edit down.
  function showStatus(text = "Working…") {
    const { classList } = document.body;
    if (pending) slowTimer ??= setTimeout(() => classList.add("slow"), SLOW_MS);
    else {
      clearTimeout(slowTimer);
      slowTimer = null;
    }
    classList.toggle("slow", pending > 0 && classList.contains("slow"));
    classList.toggle("busy", pending > 0);
    classList.toggle("offline", Boolean(reconnecting));
    status.textContent = reconnecting ? OFFLINE : pending ? text : "";
  }

  async function working(work) {
    pending += 1;
    showStatus();
    try {
      return await work();
    } finally {
      pending -= 1;
      showStatus();
    }
  }

  const markFailed = () => FleetRisk.setProps("page", { className: "failed" });

  function reconnect() {
    reconnecting ??= (async () => {
      const alive = () =>
        nativeFetch(address("health"), { cache: "no-store" }).then(
          (reply) => reply.ok,
          () => false,
        );
      do await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      while (!(await alive()));
      reconnecting = null;
    })();
    showStatus();
    return reconnecting;
  }

  // A request that keeps failing while the server is up is itself the trouble, so it is not repeated for ever.
  // Nor is an undo: if the first one arrived, a second would redo.
  window.fetch = (resource, options) =>
    working(async () => {
      for (let attempt = 1; ; attempt += 1) {
        try {
          const reply = await nativeFetch(resource, options);
          if (reply.status === 401) location.reload(); // the login has ended
          const redraws = String(resource).includes("_dash-update-component");
          if (redraws && !reply.ok && !GATEWAY_FAULTS.includes(reply.status)) markFailed();
          if (!GATEWAY_FAULTS.includes(reply.status)) return reply;
          throw new Error("The server gave no answer.");
        } catch (error) {
          if (error.name === "AbortError") throw error;
          if (attempt === 3 || String(resource).endsWith("/undo")) {
            markFailed();
            throw error;
          }
          await reconnect();
        }
      }
    });

  Object.assign(FleetRisk, { working, showStatus, markFailed });
})();
