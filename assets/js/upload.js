// Uploads as multipart requests with progress. A question about a file is answered by sending it again.
(() => {
  const { commands, store, address, page, notify, enqueue, follow, failure, sendForm, showProgress } = FleetRisk;
  let answer = null; // resolves the open dialog with the user's answer, or with null

  async function send(analysis, file, fields) {
    const form = new FormData();
    for (const [name, value] of Object.entries(fields)) if (value) form.append(name, value);
    form.append("file", file);
    let arrived = false;
    const showSending = ({ loaded: done, total }) => {
      arrived = done === total;
      const text = `Uploading ${file.name}: ${Math.floor((100 * done) / total)}%`;
      showProgress(arrived ? { step: `Reading ${file.name}` } : { text, done, total });
    };
    const sending = () => sendForm(address(`api/${analysis}/upload`), form, showSending);
    const response = await FleetRisk.whileLoggedIn(sending).catch(() => null);
    const reply = await response?.json().catch(() => null);
    if (reply?.refused || reply?.open) return reply;
    // The server may still be reading it, so nothing is promised about the inputs.
    if (arrived && (!response || response.status >= 502))
      throw new Error(`${file.name} was sent, but no answer came. Reload the page to see whether it was taken.`);
    if (response) throw failure(response.status);
    throw new Error(
      `${file.name} was not uploaded: the server cannot be reached, or the file has changed. Try again.`,
    );
  }

  async function attempt(analysis, file, fields) {
    const limit = Number(document.querySelector(".shell").dataset.uploadLimit);
    if (file.size > limit) {
      const remedy = "Split it, or save it without the columns that are not needed.";
      return {
        refused: { messages: [`${file.name} is larger than the limit of ${limit / 2 ** 20} MB. ${remedy}`] },
      };
    }
    let reply;
    await enqueue(async () => (reply = await send(analysis, file, fields)));
    return reply;
  }

  async function ask(analysis, refused) {
    const answered = await new Promise((resolve) => {
      answer = resolve;
      store("upload-refused", { ...refused, analysis, at: Date.now() });
    });
    answer = null;
    store("upload-refused", null);
    return answered;
  }

  async function uploadFile(analysis, file, fields) {
    let mapping = null; // the question about columns with the user's answer, to go back to after a wrong one
    for (;;) {
      const reply = await attempt(analysis, file, fields);
      if (!reply?.refused) return reply;
      let { refused } = reply;
      let answered = await ask(analysis, { ...refused, mapped: Boolean(mapping) });
      if (answered?.back) answered = await ask(analysis, (refused = mapping));
      if (!answered) return null;
      if (answered.columns) {
        const matched = Object.fromEntries(JSON.parse(answered.columns));
        mapping = { ...refused, columns: { ...refused.columns, matched } };
      }
      fields = { ...fields, table: refused.table, ...answered };
    }
  }

  function joined(before, now) {
    return {
      ...now,
      text: `${before.text} ${now.text}`,
      notes: [...new Set([...before.notes, ...now.notes])],
      skipped: [...before.skipped, ...now.skipped],
      skipped_count: before.skipped_count + now.skipped_count,
    };
  }

  async function uploadFiles(files, { analysis = page().dataset.analysis, table, add }) {
    // An edit in a grid that is about to be replaced would put its old rows back.
    const grids = [...document.querySelectorAll(".grid")];
    for (const grid of grids) grid.inert = true;
    const filledBy = new Map();
    let last = null;
    for (const file of files) {
      const reply = await uploadFile(analysis, file, {
        table,
        add: add || Boolean(last),
        follows: Boolean(last),
      });
      if (!reply) continue;
      if (last) reply.notice = joined(last.notice, reply.notice);
      if (reply.table && filledBy.has(reply.table)) {
        reply.notice.text += ` A table takes one file, so ${file.name} replaced ${filledBy.get(reply.table)}.`;
        reply.notice.fault = true;
      }
      filledBy.set(reply.table, file.name);
      last = reply;
    }
    if (last) follow(last);
    else for (const grid of grids) grid.inert = false;
  }
  FleetRisk.uploadFiles = uploadFiles;

  commands.chooseFiles = (target) => {
    const input = Object.assign(document.createElement("input"), { type: "file", multiple: !target.table });
    input.onchange = () => uploadFiles([...input.files], target);
    input.click();
  };
  commands.cancelUpload = () => answer?.(null);
  commands.answerUpload = (fields) => answer?.(fields);
  commands.answerColumns = ({ table }) => {
    const selects = [...document.querySelectorAll(".mapping-row select")];
    answer?.({ table, columns: JSON.stringify(selects.map((select) => [select.name, select.value])) });
  };
  document.addEventListener("keydown", (event) => event.key === "Escape" && answer?.(null));

  FleetRisk.on("leaving", () => answer?.(null));

  const carriesFiles = (event) => event.dataTransfer?.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault(); // else the browser leaves the app to show the file
    document.body.classList.toggle("dropping", Boolean(page()));
  });
  document.addEventListener(
    "dragleave",
    (event) => event.relatedTarget || document.body.classList.remove("dropping"),
  );
  document.addEventListener("drop", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dropping");
    const table = event.target.closest("[data-input-table]")?.dataset.inputTable;
    if (page()) uploadFiles([...event.dataTransfer.files], { table });
    else notify({ text: "Open the page that the file belongs to, and drop it there." });
  });
})();
