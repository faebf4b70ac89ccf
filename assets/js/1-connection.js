// Every request passes here, so that the page can show work in progress and a server that went away.
(() => {
  const { address } = FleetRisk;
  const nativeFetch = window.fetch.bind(window);
  const RETRY_MS = 1500;
  const GATEWAY_FAULTS = [502, 503, 504];
  const PROGRESS_HEADER = "X-FleetRisk-Progress";
  const PROGRESS_STREAM = "application/x-fleetrisk-progress";
  const OFFLINE =
    "The server cannot be reached, so results may be out of date. " +
    "Keep this page open: your edits are sent when it is back.";
  const SLOW_MS = 600;
  let pending = 0;
  let slowTimer = null;
  let reconnecting = null;
  let progress = null;
  let began = 0;

  const status = Object.assign(document.createElement("div"), { id: "connection", role: "status" });
  document.body.append(status);

  function progressText() {
    const { step, done, total, text } = progress ?? {};
    const seconds = Math.floor((performance.now() - began) / 1000);
    if (text) return text;
    if (step && total) return `${step}: ${done.toLocaleString("en")} of ${total.toLocaleString("en")}`;
    return `${step || "Working"}…${seconds >= 3 ? ` ${seconds} s` : ""}`;
  }

  // Quick work shows nothing: restyling the page for it would slow every edit down.
  function showStatus() {
    const { classList } = document.body;
    if (pending && !slowTimer) {
      began = performance.now();
      slowTimer = setTimeout(() => {
        classList.add("slow");
        showStatus();
      }, SLOW_MS);
    } else if (!pending) {
      clearTimeout(slowTimer);
      slowTimer = progress = null;
    }
    classList.toggle("slow", pending > 0 && classList.contains("slow"));
    classList.toggle("offline", Boolean(reconnecting));
    const text = reconnecting ? OFFLINE : classList.contains("slow") ? progressText() : "";
    if (status.textContent !== text) status.textContent = text;
    status.style.setProperty("--done", progress?.total ? progress.done / progress.total : 0);
  }

  // `done` of `total`, named by `step` or worded whole by `text`.
  function showProgress(latest) {
    progress = latest;
    showStatus();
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

  // The response itself, or the one at the end of a stream of progress (see routes/long_work.py).
  async function awaitAnswer(response) {
    if (response.headers.get("Content-Type") !== PROGRESS_STREAM) return response;
    const reader = response.body.getReader();
    const body = [];
    let line = "";
    let head = null;
    for (let { value } = await reader.read(); value; { value } = await reader.read()) {
      while (!head && value.length) {
        const end = value.indexOf(10) + 1 || value.length;
        line += new TextDecoder().decode(value.subarray(0, end));
        value = value.subarray(end);
        if (!line.endsWith("\n")) break;
        const message = JSON.parse(line);
        line = "";
        if (message.progress) showProgress(message.progress);
        else head = message;
      }
      body.push(value);
    }
    progress = null;
    const content = new Blob(body);
    if (content.size !== head?.length) throw new Error("The server's answer was cut short.");
    const packed = new Headers(head.headers).get("Content-Encoding") === "gzip";
    const unpacked = packed ? content.stream().pipeThrough(new DecompressionStream("gzip")) : content;
    return new Response(content.size ? unpacked : null, head);
  }

  // A request that keeps failing while the server is up is itself the trouble, so it is not repeated for ever.
  // Nor is an undo: if the first one arrived, a second would redo.
  window.fetch = (resource, options = {}) =>
    working(async () => {
      const headers = new Headers(options.headers);
      headers.set(PROGRESS_HEADER, "1");
      for (let attempt = 1; ; attempt += 1) {
        try {
          const send = async () => awaitAnswer(await nativeFetch(resource, { ...options, headers }));
          const reply = await FleetRisk.whileLoggedIn(send);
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

  // Sends a form. Unlike fetch, XMLHttpRequest tells how much has gone.
  function sendForm(url, form, onSending) {
    return new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      let stream = null;
      let passed = 0;
      request.open("POST", url);
      request.setRequestHeader(PROGRESS_HEADER, "1");
      request.overrideMimeType("text/plain; charset=x-user-defined"); // one character for each byte
      request.upload.onprogress = onSending;
      request.onreadystatechange = () => {
        if (request.readyState !== request.HEADERS_RECEIVED) return;
        const lines = request.getAllResponseHeaders().trim().split("\r\n");
        const headers = lines.filter(Boolean).map((line) => line.split(/: (.*)/, 2));
        const body = new ReadableStream({ start: (controller) => (stream = controller) });
        resolve(awaitAnswer(new Response(body, { status: request.status, headers })));
      };
      request.onprogress = () => {
        const text = request.responseText.slice(passed);
        passed += text.length;
        stream.enqueue(Uint8Array.from(text, (letter) => letter.charCodeAt(0)));
      };
      request.onload = () => {
        request.onprogress();
        stream.close();
      };
      request.onerror = () => (stream ? stream.close() : reject(new Error("The server cannot be reached.")));
      request.send(form);
    });
  }

  // Tries once more, after our fetch has waited for a server that went away.
  function runScript(src) {
    const run = () =>
      new Promise((onload, onerror) =>
        document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror })),
      );
    return run().catch(() => fetch(address("health")).then(run));
  }

  const busy = () => pending > 0;
  Object.assign(FleetRisk, { working, showProgress, markFailed, nativeFetch, awaitAnswer, sendForm, runScript, busy });
})();
