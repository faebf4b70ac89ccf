// Sends the user's changes to the server one at a time, then has Dash redraw what they affect.
(() => {
  const { commands, store, address, page, notify, navigate, working } = FleetRisk;
  let queue = Promise.resolve();
  let unsent = 0;

  function enqueue(work) {
    const before = queue;
    unsent += 1;
    queue = working(() => before.then(work))
      .catch((error) => notify({ text: error.message, fault: true }))
      .finally(() => (unsent -= 1));
    return queue;
  }

  function failure(status) {
    return new Error(`FleetRisk could not finish this step (error ${status}). Your earlier inputs are kept.`);
  }

  async function post(analysis, action, body) {
    const response = await fetch(address(`api/${analysis}/${action}`), {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
    const reply = await response.json().catch(() => ({}));
    if (reply.refused) throw new Error(reply.refused.messages[0]);
    if (!response.ok) throw failure(response.status);
    return reply;
  }

  // The inputs of an analysis were replaced: show its page afresh.
  function follow(reply) {
    if (reply.notice) notify(reply.notice);
    if (!reply.open) return;
    if (location.pathname === address(reply.open)) store("reopened", Date.now());
    else navigate(reply.open);
    window.scrollTo(0, 0);
  }

  function edit(action, body, then) {
    const edited = page();
    return enqueue(async () => {
      let reply;
      try {
        reply = await post(edited.dataset.analysis, action, { ...body, revision: Number(edited.dataset.revision) });
      } catch (error) {
        FleetRisk.setProps("page", { className: "failed" }); // the screen now shows an edit that the result lacks
        throw error;
      }
      edited.dataset.revision = reply.revision;
      follow(reply);
      if (document.querySelector("#page.failed")) FleetRisk.setProps("page", { className: "" });
      if (reply.redraw || edited !== page()) return store("reopened", Date.now());
      then?.(reply);
      store("edited", reply.revision);
    });
  }

  function replaceInputs(action, body, analysis = page().dataset.analysis) {
    return enqueue(async () => follow(await post(analysis, action, body)));
  }

  commands.setSetting = ({ setting, entry = "", value }) => {
    window.dispatchEvent(new CustomEvent("fleetrisk:setting", { detail: { setting, entry, value } }));
    return edit("setting", { setting, entry, value });
  };
  commands.openExample = (body) => replaceInputs("example", body);
  commands.removeFile = (body) => replaceInputs("remove-file", body);
  commands.transfer = (body) => replaceInputs("transfer", body);
  commands.undo = ({ analysis }) => replaceInputs("undo", {}, analysis);

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-download]");
    if (!link) return;
    event.preventDefault();
    const saved = queue;
    working(() => saved.then(() => download(link.href))).catch((error) => notify({ text: error.message, fault: true }));
  });

  async function download(url) {
    const response = await fetch(url);
    const disposition = response.headers.get("Content-Disposition");
    if (!disposition) {
      const reply = await response.json().catch(() => ({}));
      throw reply.refused ? new Error(reply.refused.messages[0]) : failure(response.status);
    }
    const encoded = /filename\*=UTF-8''([^;]+)/.exec(disposition);
    const name = encoded ? decodeURIComponent(encoded[1]) : /filename="?([^"]+)/.exec(disposition)[1];
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  window.addEventListener("beforeunload", (event) => unsent && event.preventDefault());

  Object.assign(FleetRisk, { enqueue, post, edit, follow, failure, saved: () => queue });
})();
