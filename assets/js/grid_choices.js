// Grid cells that offer choices: their editor, and their colour swatch.
(() => {
  const choiceFor = (choices, value) =>
    choices.find((choice) => [choice.value, ...choice.aliases].includes(value));

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  // A text box with the usual answers below it: a severity may be a level or any number.
  class ChoiceEditor {
    init({ value, eventKey, choices, stopEditing, colDef }) {
      this.typedFirst = eventKey?.length === 1;
      const text = this.typedFirst ? eventKey : eventKey === "Backspace" ? "" : (value ?? "");
      this.input = element("input", {
        type: "text",
        className: "form-control form-control-sm",
        value: text,
        ariaLabel: colDef.headerName,
      });
      const options = choices.map((choice) => {
        const swatch = element("span", { className: "swatch", hidden: !choice.colour });
        swatch.style.background = choice.colour;
        const option = element("div", { className: "choice" }, swatch, choice.label);
        option.onmousedown = (event) => event.preventDefault();
        option.onclick = () => {
          this.input.value = choice.value;
          stopEditing();
        };
        return option;
      });
      this.input.onkeydown = (event) => {
        const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
        if (!step) return;
        event.preventDefault();
        const at = choices.indexOf(choiceFor(choices, this.input.value));
        const next = Math.min(choices.length - 1, Math.max(0, at + step));
        this.input.value = choices[next].value;
        options.forEach((option, index) => option.classList.toggle("chosen", index === next));
      };
      this.gui = element("div", { className: "choice-editor" }, this.input, ...options);
    }
    getGui() {
      return this.gui;
    }
    afterGuiAttached() {
      this.input.focus();
      if (!this.typedFirst) this.input.select();
    }
    getValue() {
      return this.input.value;
    }
  }

  window.dashAgGridFunctions = { ...window.dashAgGridFunctions, ChoiceEditor };

  window.dashAgGridComponentFunctions = {
    ...window.dashAgGridComponentFunctions,
    ChoiceCell({ value, choices }) {
      const colour = choiceFor(choices, value)?.colour;
      const swatch =
        colour && React.createElement("span", { className: "swatch", style: { background: colour } });
      return React.createElement("span", null, swatch || null, value ?? "");
    },
  };
})();
