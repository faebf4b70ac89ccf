// The field of one setting. It sends text as typed, since only the server knows how to read 12,5.
(() => {
  const h = React.createElement;
  const PAUSE_MS = 800; // typing that stops for this long is applied
  const FEW = 5;
  const SEARCH_FROM = 12;
  const NUMBERS = new Intl.NumberFormat("en", { maximumFractionDigits: 6 });

  const grouped = (text) => (text !== "" && Number.isFinite(Number(text)) ? NUMBERS.format(Number(text)) : text);

  function useWindowEvent(name, listener) {
    React.useEffect(() => {
      window.addEventListener(name, listener);
      return () => window.removeEventListener(name, listener);
    });
  }

  function Checklist({ id, label, choices, value, commit }) {
    const [search, setSearch] = React.useState("");
    const found = choices.filter(([, text]) => text.toLowerCase().includes(search.toLowerCase()));
    const keys = found.map(([key]) => key);
    const set = (changed, ticked) =>
      commit([...value.filter((key) => !changed.includes(key)), ...(ticked ? changed : [])]);
    const all = (text, ticked) =>
      h("button", { type: "button", className: "quiet-link", onClick: () => set(keys, ticked) }, text);
    return h(
      "div",
      {
        id,
        className: choices.length > FEW ? "checklist" : "checklist few",
        role: "group",
        "aria-label": label,
      },
      choices.length > FEW &&
        h(
          "div",
          { className: "checklist-tools" },
          choices.length >= SEARCH_FROM &&
            h("input", {
              type: "search",
              placeholder: "Search",
              "aria-label": `Search: ${label}`,
              onChange: (event) => setSearch(event.target.value),
            }),
          all("All", true),
          all("None", false),
          h("span", { className: "caption" }, `${value.length} ticked`),
        ),
      h(
        "div",
        { className: "checklist-items" },
        found.slice(0, 300).map(([key, text]) =>
          h(
            "label",
            { key },
            h("input", {
              type: "checkbox",
              className: "form-check-input",
              checked: value.includes(key),
              onChange: (event) => set([key], event.target.checked),
            }),
            text,
          ),
        ),
        found.length > 300 && h("span", { className: "caption" }, "Search to see the others."),
      ),
    );
  }

  function SettingInput({
    setting,
    entry,
    kind,
    label,
    value: stored,
    unit,
    help,
    placeholder,
    optional,
    choices,
    slider,
  }) {
    const id = React.useId();
    const [value, setValue] = React.useState(stored);
    const [, redraw] = React.useReducer((count) => count + 1, 0);
    const sent = React.useRef(stored);
    const pause = React.useRef(null);
    const overtaken = React.useRef(false);
    const said = () => [FleetRisk.faults.find((each) => each.setting === setting), FleetRisk.units[setting] ?? unit];
    const [fault, shownUnit] = said();

    function adopt(next) {
      if (pause.current) return; // the user is still typing
      sent.current = next;
      setValue(next);
    }
    // A result that arrives while newer edits are on their way holds an older value than the field.
    function adoptStored() {
      overtaken.current = FleetRisk.sending();
      if (!overtaken.current) adopt(stored);
    }
    React.useEffect(adoptStored, [JSON.stringify(stored)]);
    useWindowEvent("fleetrisk:state", () => {
      if (overtaken.current && FleetRisk.page().dataset.computed === FleetRisk.page().dataset.revision)
        adoptStored();
      if (JSON.stringify(said()) !== JSON.stringify([fault, shownUnit])) redraw();
    });
    useWindowEvent("fleetrisk:leaving", () => pause.current && commit(value));
    useWindowEvent("fleetrisk:setting", ({ detail }) => {
      if (detail.setting !== setting || detail.entry !== entry || detail.value === null) return;
      overtaken.current = false;
      adopt(detail.value);
    });

    function commit(next) {
      clearTimeout(pause.current);
      pause.current = null;
      if (JSON.stringify(next) !== JSON.stringify(sent.current) && FleetRisk.page()) {
        FleetRisk.commands.setSetting({ setting, entry, value: next });
      }
    }
    function type(next, wait) {
      setValue(next);
      clearTimeout(pause.current);
      pause.current = setTimeout(() => commit(next), wait);
    }

    const common = { id, "aria-invalid": Boolean(fault), "aria-description": help || undefined };
    const typed = (read) => ({
      ...common,
      className: "form-control form-control-sm",
      placeholder,
      autoComplete: "off",
      onChange: (event) => type(read(event.target.value), PAUSE_MS),
      onBlur: (event) => commit(read(event.target.value)),
      onKeyDown: (event) => event.key === "Enter" && commit(read(event.target.value)),
    });
    const inputs = {
      text: () => [
        h("input", {
          ...typed(String),
          key: "input",
          value,
          list: choices.length ? `${id}-list` : undefined,
        }),
        h(
          "datalist",
          { key: "list", id: `${id}-list` },
          choices.map(([key, text]) => h("option", { key, value: key }, text)),
        ),
      ],
      date: () => h("input", { ...typed(String), type: "date", value }),
      list: () =>
        h("input", {
          ...typed((text) => text.split(";")),
          value: value.join(";"),
          title: "Separate several with ;",
        }),
      flag: () =>
        h("input", {
          ...common,
          type: "checkbox",
          className: "form-check-input",
          checked: value === "yes",
          onChange: (event) => commit(event.target.checked ? "yes" : "no"),
        }),
      many: () => h(Checklist, { id, label, choices, value, commit }),
      slider: () => [
        h("input", {
          ...common,
          key: "input",
          type: "range",
          className: "form-range",
          min: slider[0],
          max: slider[1],
          step: slider[2],
          value,
          onChange: (event) => type(event.target.value, 150),
        }),
        h("output", { key: "output" }, grouped(value)),
      ],
      select: () => {
        const listed = (key) => choices.some(([choice]) => choice === key);
        const blank = (optional || value === "") && !listed("") ? [["", placeholder || "–"]] : [];
        const unlisted = value !== "" && !listed(value) ? [[value, value]] : [];
        return h(
          "select",
          {
            ...common,
            className: "form-select form-select-sm",
            value,
            onChange: (event) => commit(event.target.value),
          },
          [...blank, ...unlisted, ...choices].map(([key, text]) => h("option", { key, value: key }, text)),
        );
      },
    };

    return h(
      "div",
      { className: `setting ${kind}`, "data-setting": setting, "data-entry": entry },
      h(
        "div",
        { className: "setting-label" },
        h("label", { htmlFor: id }, label),
        help &&
          h(
            "button",
            {
              type: "button",
              className: "help",
              "data-help": help,
              "aria-label": "Help",
              "aria-description": help,
            },
            h("i", { className: "bi bi-question-circle" }),
          ),
      ),
      h(
        "div",
        { className: "setting-control" },
        inputs[kind](),
        shownUnit && h("span", { className: "unit" }, shownUnit),
      ),
    );
  }

  // The key keeps one setting's typing from showing in another that takes its place.
  const keyed = (props) =>
    h(SettingInput, { ...props, key: `${props.setting}/${props.entry}/${props.kind}` });
  window.fleetrisk.SettingInput = keyed;
})();
