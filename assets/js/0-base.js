// What the other scripts share. They run in the order of their names.
window.FleetRisk = (() => {
  const commands = {};
  const setProps = (id, props) => window.dash_clientside.set_props(id, props);
  const store = (id, data) => setProps(id, { data });
  const address = (path) => document.body.dataset.prefix + path;
  const page = () => document.getElementById("analysis-page");
  const announce = (name, detail) => window.dispatchEvent(new CustomEvent(`fleetrisk:${name}`, { detail }));
  const on = (name, listener) => window.addEventListener(`fleetrisk:${name}`, (event) => listener(event.detail));
  const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

  const painted = () =>
    new Promise((resolve) => {
      requestAnimationFrame(() => setTimeout(resolve));
      setTimeout(resolve, 500); // a window in the background paints nothing
    });

  let noticeTimer;
  function notify(message) {
    clearTimeout(noticeTimer);
    store("notice-message", message && { ...message, at: Date.now() });
    if (message && !message.fault && !message.stays) noticeTimer = setTimeout(expireNotice, 12000);
  }

  const showError = (error) => notify({ text: error.message, fault: true });

  function expireNotice() {
    const inUse = document.querySelector("#notice:hover, #notice:focus-within, #notice details[open]");
    if (inUse) noticeTimer = setTimeout(expireNotice, 3000);
    else notify(null);
  }

  // Opens whatever hides the element: a fold, the inputs panel or the drawer.
  function reveal(target) {
    if (!target) return;
    announce("reveal", target);
    for (let parent = target; parent; parent = parent.parentElement) {
      if (parent.tagName === "DETAILS") parent.open = true;
    }
    target.scrollIntoView({ block: "nearest" });
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-command]");
    if (button) commands[button.dataset.command](JSON.parse(button.dataset.arguments), button);
    // Bootstrap's menus close by themselves only for their own item component.
    const menu = event.target.closest(".dropdown-item")?.closest(".dropdown");
    if (menu?.querySelector(".dropdown-menu.show")) menu.querySelector(".dropdown-toggle").click();
  });

  // Each of those menus listens to the window, and would work out its place at every step even while closed.
  document.addEventListener("scroll", (event) => {
    if (!document.querySelector(".dropdown-menu.show")) event.stopPropagation();
  });

  commands.dismissNotice = () => notify(null);
  commands.scrollTo = ({ target }) => {
    const element = [...document.querySelectorAll(target)].find((each) => !each.closest(".shut"));
    if (!element) return;
    reveal(element);
    element.tabIndex = -1;
    element.focus({ preventScroll: true });
  };

  window.dash_clientside = { ...window.dash_clientside, fleetrisk: {} };
  window.fleetrisk = {}; // our React components, where Dash looks for them

  return { commands, setProps, store, address, page, announce, on, rem, painted, notify, showError, reveal };
})();
