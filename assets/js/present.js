// Presentation mode: keys, swipes and full screen.
(() => {
  const { commands, store } = FleetRisk;
  const SWIPE_PX = 80;
  const KEYS = {
    ArrowRight: 1,
    ArrowDown: 1,
    PageDown: 1,
    " ": 1,
    ArrowLeft: -1,
    ArrowUp: -1,
    PageUp: -1,
    Home: -Infinity,
    End: Infinity,
  };
  const show = () => document.getElementById("show");

  const fit = () =>
    document.documentElement.style.setProperty(
      "--slide-scale",
      Math.min(innerWidth / 1366, innerHeight / 768),
    );
  fit();
  window.addEventListener("resize", fit);

  window.dash_clientside.fleetrisk.showSlide = (index, slides) => {
    document.documentElement.classList.add("presenting"); // a :has() rule on the body would slow every other page
    const slide = { ...slides[index], props: { ...slides[index].props, id: `slide-${index}` } };
    return [slide, `${index + 1} / ${slides.length}`];
  };

  commands.turnSlide = ({ step }) => {
    const { dataset } = show();
    dataset.index = Math.min(dataset.slides - 1, Math.max(0, Number(dataset.index) + step));
    store("slide-index", Number(dataset.index));
  };

  // A browser may refuse full screen; the slides then fill its window.
  commands.fullScreen = () => document.documentElement.requestFullscreen?.().catch(() => {});

  document.addEventListener(
    "click",
    (event) => {
      if (event.target.closest(".starts-show")) commands.fullScreen();
      if (event.target.closest("#end-show") && document.fullscreenElement) document.exitFullscreen();
    },
    true,
  );

  // In full screen the browser keeps Esc for itself.
  document.addEventListener(
    "fullscreenchange",
    () => document.fullscreenElement || document.getElementById("end-show")?.click(),
  );

  document.addEventListener("keydown", (event) => {
    if (!show() || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape") document.getElementById("end-show").click();
    if (!(event.key in KEYS) || (event.key === " " && event.target.closest("button"))) return;
    event.preventDefault();
    commands.turnSlide({ step: KEYS[event.key] });
  });

  let touchedAt = 0;
  document.addEventListener("touchstart", (event) => (touchedAt = event.changedTouches[0].clientX), {
    capture: true,
    passive: true,
  });
  document.addEventListener(
    "touchend",
    (event) => {
      const moved = touchedAt - event.changedTouches[0].clientX;
      if (show() && Math.abs(moved) > SWIPE_PX) commands.turnSlide({ step: Math.sign(moved) });
    },
    { capture: true, passive: true },
  );
})();
