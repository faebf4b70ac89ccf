// The address names the page and its tab. A change of tab alone keeps the page as it is.
(() => {
  const { commands, store, address, announce } = FleetRisk;
  let shown = null;
  let opened = 0;

  const tabInAddress = () => new URLSearchParams(location.search).get("tab") ?? "";

  function withTab(tab) {
    const url = new URL(location);
    if (tab) url.searchParams.set("tab", tab);
    else url.searchParams.delete("tab");
    return url;
  }

  function markMenu() {
    const here = [...document.querySelectorAll("a.side-link")].filter(
      (link) => link.pathname.replace(/\/$/, "") === location.pathname.replace(/\/$/, ""),
    );
    const current = here.find((link) => link.search === `?tab=${tabInAddress()}`) ?? here[0];
    for (const link of document.querySelectorAll("a.side-link")) link.ariaCurrent = link === current ? "page" : null;
    document.title = current ? `${current.textContent} · FleetRisk` : "FleetRisk";
  }

  // Builds the page afresh, as after its inputs were replaced.
  function reopen() {
    store("reopened", (opened += 1));
  }

  function followAddress() {
    showMenu(false);
    if (withTab("").href === shown) {
      markMenu();
      return announce("tab");
    }
    announce("leaving");
    reopen();
  }

  function go(url) {
    if (String(url) !== location.href) history.pushState({}, "", url);
    followAddress();
  }

  function showMenu(open) {
    document.querySelector(".menu-button")?.setAttribute("aria-expanded", open);
    document.body.classList.toggle("menu-open", open);
  }
  commands.toggleMenu = () => showMenu(!document.body.classList.contains("menu-open"));

  window.addEventListener("popstate", followAddress);
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-page]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(link.href);
  });

  window.dash_clientside.fleetrisk.readAddress = () => {
    if (withTab("").href !== shown) window.scrollTo(0, 0);
    shown = withTab("").href;
    markMenu();
    document.documentElement.classList.remove("presenting");
    return { path: location.pathname, query: location.search, opened };
  };

  Object.assign(FleetRisk, {
    reopen,
    tabInAddress,
    navigate: (path) => go(new URL(address(path), location)),
    goToTab: (tab) => go(withTab(tab)),
    replaceTab(tab) {
      history.replaceState({}, "", withTab(tab));
      markMenu();
    },
  });
})();
