// The editable grids: saving edits, adding and removing rows, pasting from Excel, and choice cells.
(() => {
  const { commands, edit, post, page, notify } = FleetRisk;
  const gridOf = (table) => window.dash_ag_grid.getApi(`grid-${table}`);
  const editorOf = (table) => document.querySelector(`[data-input-table="${table}"]`);

  function nodesOf(grid) {
    const nodes = [];
    grid.forEachNode((node) => nodes.push(node));
    return nodes;
  }

  // With a notice, the change can be undone.
  function save(table, notice = "") {
    const grid = gridOf(table);
    const nodes = nodesOf(grid);
    const rows = nodes.map(({ data }) => Object.fromEntries(Object.entries(data).map(([name, text]) => [name, text ?? ""])));
    editorOf(table).querySelector(".grid").style.setProperty("--rows", rows.length);
    grid.refreshCells({ columns: ["#"], force: true });
    edit("table", { table, rows, notice }, ({ tidied }) => {
      // A cell that was edited again meanwhile keeps the newer text.
      const untouched = tidied.filter(([index, column, typed]) => nodes[index].data[column] === typed);
      for (const [index, column, , tidy] of untouched) nodes[index].data[column] = tidy;
      if (untouched.length) grid.refreshCells();
    });
  }

  const dataColumns = (grid) => grid.getAllDisplayedColumns().filter((column) => column.getColDef().field);
  const rowCount = (count) => `${count} ${count === 1 ? "row" : "rows"}`;

  commands.addRow = ({ table }) => {
    const grid = gridOf(table);
    const [{ rowIndex }] = grid.applyTransaction({ add: [{}] }).add;
    save(table);
    grid.ensureIndexVisible(rowIndex);
    grid.setFocusedCell(rowIndex, dataColumns(grid)[0]);
  };

  commands.removeRows = ({ table }) => {
    const grid = gridOf(table);
    const remove = grid.getSelectedRows();
    if (!remove.length) return notify({ text: "First tick the rows to remove, at their left end." });
    grid.applyTransaction({ remove });
    save(table, `Removed ${rowCount(remove.length)}.`);
  };

  commands.toggleColumns = ({ table, columns }, button) => {
    const grid = gridOf(table);
    const show = button.ariaPressed !== "true";
    const isEmpty = (name) => nodesOf(grid).every((node) => !node.data[name]);
    button.ariaPressed = String(show);
    grid.setColumnsVisible(show ? columns : columns.filter(isEmpty), show);
    if (show) grid.ensureColumnVisible(columns[0], "start");
  };

  // Excel's clipboard text: tabs between cells, and quotes round a cell that holds a tab or a line break.
  function clipboardLines(text) {
    const lines = [[]];
    const cell = /(?:"((?:[^"]|"")*)"(?=\t|\r?\n|$)|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/gy;
    for (const [, quoted, plain, end] of text.replace(/\r?\n$/, "").matchAll(cell)) {
      lines.at(-1).push(quoted === undefined ? plain : quoted.replaceAll('""', '"'));
      if (!end) break;
      if (end !== "\t") lines.push([]);
    }
    return lines;
  }

  async function paste(table, lines) {
    const grid = gridOf(table);
    const focus = grid.getFocusedCell();
    const shown = dataColumns(grid);
    const asked = { table, headers: lines[0] };
    const headers = lines.length > 1 ? (await post(page().dataset.analysis, "headers", asked)).columns : null;
    const fields = headers ?? shown.slice(Math.max(0, shown.indexOf(focus?.column))).map((column) => column.getColId());
    if (!headers && lines.some((line) => line.slice(fields.length).some(Boolean))) {
      throw new Error("Nothing was pasted: the copied cells are wider than the table from this cell on. Start further left, or copy their header row too.");
    }
    const first = headers ? 0 : (focus?.rowIndex ?? 0);
    const rows = headers ? [] : nodesOf(grid).map((node) => ({ ...node.data }));
    const pasted = headers ? lines.slice(1) : lines;
    pasted.forEach((line, offset) => {
      const row = (rows[first + offset] ??= {});
      line.forEach((text, index) => fields[index] && (row[fields[index]] = text));
    });
    grid.setGridOption("rowData", rows);
    if (headers) grid.setColumnsVisible(headers.filter(Boolean), true);
    const ignored = headers ? lines[0].filter((header, index) => header && !headers[index]) : [];
    const leftOut = ignored.length ? ` Columns not recognised, and left out: ${ignored.join(", ")}.` : "";
    save(table, `${headers ? "Replaced the table with" : "Pasted"} ${rowCount(pasted.length)}.${leftOut}`);
  }

  document.addEventListener("paste", (event) => {
    const table = document.activeElement.closest("[data-input-table]")?.dataset.inputTable;
    const lines = table && clipboardLines(event.clipboardData.getData("text/plain"));
    if (!lines) return;
    const grid = gridOf(table);
    if (grid.getEditingCells().length && lines.length === 1 && lines[0].length === 1) return;
    event.preventDefault();
    grid.stopEditing(true);
    paste(table, lines).catch((error) => notify({ text: error.message, fault: true }));
  });

  const choiceFor = (choices, value) => choices.find((choice) => [choice.value, ...choice.aliases].includes(value));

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
      this.input = element("input", { className: "form-control form-control-sm", value: text, ariaLabel: colDef.headerName });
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

  function cellFault({ context, node, colDef }) {
    const here = (fault) => fault.table === context.table && fault.row === node.rowIndex + 1 && (fault.column ?? undefined) === colDef.field;
    return FleetRisk.faults.find(here)?.message;
  }

  window.dashAgGridFunctions = {
    ChoiceEditor,
    cellEdited: (params) => save(params.context.table),
    cellFault,
    cellTooltip: (params) => cellFault(params) ?? (params.value?.length > 14 ? params.value : undefined),
  };

  window.dashAgGridComponentFunctions = {
    ChoiceCell({ value, choices }) {
      const colour = choiceFor(choices, value)?.colour;
      const swatch = colour && React.createElement("span", { className: "swatch", style: { background: colour } });
      return React.createElement("span", null, swatch || null, value ?? "");
    },
  };

  // Marks faulty cells and follows a change of units.
  FleetRisk.refreshGrids = (headers) => {
    for (const editor of document.querySelectorAll("[data-input-table]")) {
      const table = editor.dataset.inputTable;
      window.dash_ag_grid.getApiAsync(`grid-${table}`).then((grid) => {
        if (!grid || grid.isDestroyed()) return;
        const faulty = FleetRisk.faults.filter((fault) => fault.table === table && fault.column);
        grid.setColumnsVisible(faulty.map((fault) => fault.column), true);
        const renamed = Object.entries(headers[table] ?? {}).filter(([name, text]) => grid.getColumnDef(name).headerName !== text);
        for (const [name, text] of renamed) grid.getColumnDef(name).headerName = text;
        if (renamed.length) grid.refreshHeader();
        grid.refreshCells();
      }, () => {}); // a grid that is not drawn yet takes both as it is drawn
    }
  };

  FleetRisk.showCell = ({ table, row, column }) => {
    FleetRisk.reveal(editorOf(table));
    const grid = gridOf(table);
    if (!row || row > grid.getDisplayedRowCount()) return;
    grid.ensureIndexVisible(row - 1, "middle");
    grid.ensureColumnVisible(column ?? dataColumns(grid)[0]);
    grid.setFocusedCell(row - 1, column ?? dataColumns(grid)[0]);
  };
})();
