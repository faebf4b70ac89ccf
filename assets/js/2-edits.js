// Sends the user's changes to the server one at a time, then has Dash redraw what they affect.
(() => {
  const { commands, address, page, announce, notify, showError, navigate, reopen, working } = FleetRisk;
  let queue = Promise.resolve();
  let unsent = 0;
  const unsaved = new WeakMap(); // page -> its tables and settings whose last edit did not reach the server

  function enqueue(work) {
    const before = queue;
    unsent += 1;
    queue = working(() => before.then(work))
      .catch(showError)
      .finally(() => (unsent -= 1));
    return queue;
  }

  function failure(status) {
    return new Error(`FleetRisk could not finish this step (error ${status}). Your earlier inputs are kept.`);
  }

  async function readReply(response) {
    const reply = await response.json().catch(() => ({}));
    if (reply.refused) throw new Error(reply.refused.messages[0]);
    if (!response.ok) throw failure(response.status);
    return reply;
  }

  async function post(analysis, action, body, signal) {
    const response = await fetch(address(`api/${analysis}/${action}`), {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal,
    });
    return readReply(response);
  }

  // The inputs of an analysis were replaced: show its page afresh.
  function follow(reply) {
    if (reply.notice) notify(reply.notice);
    if (!reply.open) return;
    if (location.pathname === address(reply.open)) reopen();
    else navigate(reply.open);
    // The button that has the focus is about to go.
    document.getElementById("page").focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }

  // `subject` names the table or setting. `read` gives the request when its turn has come.
  function edit(action, subject, read, then) {
    const edited = page();
    const { dataset } = edited;
    if (!unsaved.has(edited)) unsaved.set(edited, new Map());
    const failed = unsaved.get(edited);

    async function send() {
      const revision = Number(dataset.revision);
      const sent = post(dataset.analysis, action, { ...read(), revision });
      const early = unsent === 1 && edited === page() ? FleetRisk.askEarly(revision + 1) : null;
      let reply;
      try {
        reply = await sent;
      } catch (error) {
        early?.request.abort();
        failed.set(subject, send);
        FleetRisk.markFailed(); // the screen shows an edit that the result lacks
        throw error;
      }
      failed.delete(subject);
      dataset.revision = reply.revision;
      follow(reply);
      if (reply.redraw || edited !== page()) {
        early?.request.abort();
        return reopen();
      }
      then?.(reply);
      FleetRisk.refresh({ early });
    }

    return enqueue(async () => {
      await send();
      for (const again of [...failed.values()]) await again();
      if (document.querySelector("#page.failed")) FleetRisk.setProps("page", { className: "" });
    });
  }

  function replaceInputs(action, body, analysis = page().dataset.analysis) {
    return enqueue(async () => follow(await post(analysis, action, body)));
  }

  commands.setSetting = ({ setting, entry = "", value }) => {
    announce("setting", { setting, entry, value });
    return edit("setting", `${setting}/${entry}`, () => ({ setting, entry, value }));
  };
  commands.setSettings = ({ settings }) => {
    for (const [setting, value] of Object.entries(settings)) commands.setSetting({ setting, value });
  };
  commands.openExample = (body) => replaceInputs("example", body);
  commands.removeFile = (body) => replaceInputs("remove-file", body);
  commands.transfer = (body) => replaceInputs("transfer", body);
  commands.undo = ({ analysis, revision }) => replaceInputs("undo", { revision }, analysis);

  commands.setBaseline = ({ action }) =>
    enqueue(async () => {
      const reply = await post(page().dataset.analysis, "baseline", { action });
      if (reply.open) follow(reply);
      else await FleetRisk.refresh({ anew: true });
    });

  // Back and Reload take no focus, so what is being typed would never be sent.
  window.addEventListener("beforeunload", (event) => {
    announce("leaving");
    if (unsent || unsaved.get(page())?.size) event.preventDefault();
  });

  // Another window may have changed the inputs meanwhile.
  window.addEventListener("focus", async () => {
    const shown = page();
    if (!shown || unsent || FleetRisk.loggedOut()) return;
    const known = shown.dataset.revision;
    const now = await post(shown.dataset.analysis, "revision", { revision: Number(known) }).catch(() => null);
    const idle = !unsent && shown === page() && known === shown.dataset.revision;
    if (!now?.notice || !idle) return;
    notify(now.notice);
    reopen();
  });

  Object.assign(FleetRisk, { enqueue, post, readReply, edit, follow, failure });
  Object.assign(FleetRisk, { saved: () => queue, sending: () => unsent > 0 });
})();
