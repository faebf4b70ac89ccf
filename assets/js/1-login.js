// A login that ends while a page is open is renewed in place, and the request that met it is sent again.
(() => {
  const { address, nativeFetch } = FleetRisk;
  const PROBLEMS = {
    401: "That is not the password. Try again.",
    429: "Too many wrong passwords. Try again in a few minutes.",
  };
  const FORM = `<form class="stack">
    <h2 id="login-again-title" class="modal-title">Your login has ended</h2>
    <p>Log in again to go on. What you were doing is kept, and is sent as soon as you have.</p>
    <label>Team password
      <input name="password" type="password" class="form-control" autocomplete="current-password" required>
    </label>
    <p role="alert"></p>
    <button class="btn btn-primary">Log in</button>
  </form>`;
  let renewing = null;

  function askForPassword(done) {
    const dialog = Object.assign(document.createElement("dialog"), { id: "login-again", innerHTML: FORM });
    dialog.setAttribute("aria-labelledby", "login-again-title");
    dialog.onclose = () => dialog.isConnected && dialog.showModal(); // nothing works without it
    dialog.onsubmit = async (event) => {
      event.preventDefault();
      const request = { method: "POST", body: new URLSearchParams(new FormData(event.target)), redirect: "manual" };
      const reply = await nativeFetch(address("login"), request).catch(() => null);
      if (reply?.type === "opaqueredirect") return done(dialog.remove());
      dialog.querySelector("[role=alert]").textContent = PROBLEMS[reply?.status] ?? "The server cannot be reached.";
    };
    document.body.append(dialog);
    dialog.showModal();
  }

  const sentToLogin = (reply) => reply.redirected && new URL(reply.url).pathname === address("login");

  FleetRisk.loggedOut = () => Boolean(renewing);
  FleetRisk.whileLoggedIn = async (send) => {
    for (;;) {
      const reply = await send();
      if (reply.status !== 401 && !sentToLogin(reply)) return reply;
      await (renewing ??= new Promise(askForPassword).then(() => (renewing = null)));
    }
  };
})();
