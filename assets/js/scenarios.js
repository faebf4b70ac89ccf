// The Scenarios page, a scenario's link, and the dialog that saves or renames one.
(() => {
  const { commands, store, setProps, address, page, notify, enqueue, post, follow, failure } = FleetRisk;
  const byId = (id) => document.getElementById(id);
  let ticks = 0;

  // Unlike `follow`, this leaves the page scrolled where it is.
  function showChange(reply) {
    notify(reply.notice);
    if (byId("scenarios-page")) FleetRisk.reopen();
  }

  // A refusal is shown inside the dialog, which keeps what was typed.
  function submit(send) {
    const form = byId("scenario-form");
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    const problem = byId("scenario-problem");
    const typed = { name: byId("scenario-name").value, note: byId("scenario-note").value };
    enqueue(async () => {
      try {
        await send(typed, form);
        commands.closeScenarioDialog();
      } catch (error) {
        problem.textContent = error.message;
      } finally {
        form.ariaBusy = "false";
      }
    });
  }

  const save = (update) =>
    submit(async (typed) => {
      const { dataset } = page();
      const reply = await post(dataset.analysis, "save", {
        ...typed,
        update,
        revision: Number(dataset.revision),
      });
      dataset.revision = reply.revision;
      notify(reply.notice);
      FleetRisk.refresh();
    });

  const describe = () =>
    submit(async (typed, { dataset }) => {
      const seen = { seen_name: dataset.name, seen_note: dataset.note };
      showChange(await post(`scenarios/${dataset.id}`, "describe", { ...typed, ...seen }));
    });

  commands.askToSave = () =>
    enqueue(() => store("scenario-asked", { analysis: page().dataset.analysis, at: Date.now() }));
  commands.describeScenario = ({ id }) => store("scenario-asked", { id, at: Date.now() });
  commands.closeScenarioDialog = () => setProps("scenario-dialog", { is_open: false });
  window.addEventListener("popstate", () => byId("scenario-form") && commands.closeScenarioDialog());
  commands.updateScenario = () => save(true);
  document.addEventListener("submit", (event) => {
    if (event.target.id !== "scenario-form") return;
    event.preventDefault();
    if (event.target.dataset.id) describe();
    else save(false);
  });

  commands.changeScenario = ({ id, action }) =>
    enqueue(async () => showChange(await post(`scenarios/${id}`, action, {})));
  commands.handOverScenarios = () => enqueue(async () => showChange(await post("scenarios", "hand-over", {})));
  commands.purgeScenarios = (body) => {
    if (!confirm("Delete the recently deleted scenarios for good? This cannot be undone.")) return;
    enqueue(async () => showChange(await post("scenarios", "purge", body)));
  };

  commands.copyScenarioLink = async ({ id }) => {
    const link = location.origin + address(`scenarios/${id}`);
    const notes = [link, "It opens the scenario for anybody in this workspace."];
    try {
      await navigator.clipboard.writeText(link);
      notify({ text: "Copied the link.", notes });
    } catch {
      notify({ text: "Select this link and copy it.", notes }); // plain HTTP has no clipboard
    }
  };

  window.dash_clientside.fleetrisk.followScenarioLink = (id) => {
    enqueue(async () => {
      const reply = await post(`scenarios/${id}`, "open", {});
      // Else Back would open the scenario again, over the edits made since.
      history.replaceState({}, "", address("scenarios"));
      follow(reply);
    });
    return window.dash_clientside.no_update;
  };

  function importFiles(files) {
    const limit = Number(byId("scenarios-page").dataset.fileLimit);
    enqueue(async () => {
      for (const file of files) {
        if (file.size > limit)
          throw new Error(`${file.name}: a scenario file holds at most ${limit / 1e6} MB.`);
        const target = address(`api/scenarios/file?${new URLSearchParams({ name: file.name })}`);
        const response = await fetch(target, { method: "POST", body: file });
        const reply = await response.json().catch(() => ({}));
        if (reply.refused) throw new Error(`${reply.refused.messages[0]} Nothing in it was imported.`);
        if (!response.ok) throw failure(response.status);
        showChange(reply);
      }
    });
  }

  commands.chooseScenarioFiles = () => {
    const input = Object.assign(document.createElement("input"), {
      type: "file",
      accept: ".json",
      multiple: true,
    });
    input.onchange = () => importFiles([...input.files]);
    input.click();
  };
  // Captured, to come before the drop that uploads to an analysis.
  const importDropped = (event) => {
    if (!byId("scenarios-page") || !event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    importFiles([...event.dataTransfer.files]);
  };
  document.addEventListener("drop", importDropped, { capture: true });

  // The order of ticking is the order of a comparison and of a presentation.
  document.addEventListener("click", (event) => {
    const tick = event.target.closest(".scenario-tick");
    if (!tick) return;
    tick.ariaChecked = String(tick.ariaChecked !== "true");
    tick.dataset.order = ticks += 1;
    const ticked = [...document.querySelectorAll(".scenario-tick[aria-checked=true]")];
    store(
      "ticked",
      ticked.sort((a, b) => a.dataset.order - b.dataset.order).map((box) => box.dataset.id),
    );
  });

  document.addEventListener("input", ({ target }) => {
    if (target.id !== "scenario-search") return;
    for (const text of document.querySelectorAll(".scenario-group .scenario-text")) {
      text.parentElement.hidden = !text.textContent.toLowerCase().includes(target.value.trim().toLowerCase());
    }
  });
})();
