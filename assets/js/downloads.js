// Downloads wait for unsent edits, and show their progress and their errors.
(() => {
  const { working, saved, readReply, failure, showError } = FleetRisk;

  async function download(url) {
    const response = await fetch(url);
    const disposition = response.headers.get("Content-Disposition");
    if (!disposition) {
      await readReply(response);
      throw failure(response.status);
    }
    const encoded = /filename\*=UTF-8''([^;]+)/.exec(disposition);
    const name = encoded ? decodeURIComponent(encoded[1]) : /filename="?([^"]+)/.exec(disposition)[1];
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-download]");
    if (!link) return;
    event.preventDefault();
    working(() => saved().then(() => download(link.href))).catch(showError);
  });
})();
