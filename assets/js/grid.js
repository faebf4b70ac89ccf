// The editable grids: saving edits, adding, removing and filling rows, and marking faults.
(() => {
  const { commands, edit, notify } = FleetRisk;
  const SHOWN_DIGITS = 7;
  const FOCUS_TRIES = 30; // frames: a cell takes the focus only once it is drawn
  const gridOf = (table) => window.dash_ag_grid.getApi(`grid-${table}`);
  const editorOf = (table) => document.querySelector(`[data-input-table="${table}"]`);
  const tableAround = (element) => element.closest("[data-input-table]")?.dataset.inputTable;
  const waiting = new WeakMap(); // grid -> its last save, while that is still in the queue
  let tables = {}; // what the server last said of each: its headers, and the names of its rows
  let known = "";

  function nodesOf(grid) {
    const nodes = [];
    grid.forEachNode((node) => nodes.push(node));
    return nodes;
  }

  // With a notice, the change can be undone.
  function save(table, notice = "") {
    const grid = gridOf(table);
    const nodes = nodesOf(grid);
    const { style } = editorOf(table);
    if (style.getPropertyValue("--rows") !== String(nodes.length)) style.setProperty("--rows", nodes.length);
    grid.refreshCells({ columns: ["#"] });
    const texts = (data) => Object.entries(data).map(([name, text]) => [name, text ?? ""]);
    const rows = nodes.map(({ data }) => Object.fromEntries(texts(data)));
    // Each save sends the whole table, so quick typing in a long one must not pile up.
    if (!notice && waiting.has(grid)) return Object.assign(waiting.get(grid), { rows, nodes });
    const latest = { rows, nodes };
    waiting.set(grid, latest);
    const read = () => {
      if (waiting.get(grid) === latest) waiting.delete(grid);
      return { table, rows: latest.rows, notice };
    };
    edit("table", table, read, ({ tidied }) => {
      const { nodes } = latest;
      // A cell that was edited again meanwhile keeps the newer text.
      const untouched = tidied.filter(([index, column, text]) => nodes[index].data[column] === text);
      for (const [index, column, , tidy] of untouched) nodes[index].data[column] = tidy;
      if (untouched.length) grid.refreshCells();
    });
  }

  // Copies a cell of a ticked row to the other ticked rows. Says what it did, if anything.
  function fillTicked(table, node, field) {
    const grid = gridOf(table);
    const ticked = grid.getSelectedNodes();
    if (ticked.length < 2 || !node.isSelected() || grid.getGridOption("context").unique.includes(field))
      return "";
    for (const other of ticked) other.data[field] = node.data[field];
    grid.refreshCells();
    const verb = node.data[field] ? "Filled" : "Emptied";
    return `${verb} “${grid.getColumnDef(field).headerName}” in the ${ticked.length} ticked rows.`;
  }

  const hasTicks = (grid) => grid.getSelectedNodes().length > 1;

  // The grid reports an edit only after it has redrawn itself. The server can be at work meanwhile.
  function setCell({ api, context: { table }, data, colDef: { field }, newValue }) {
    if (data[field] === newValue) return false;
    data[field] = newValue;
    if (!hasTicks(api)) save(table);
    return true;
  }

  function cellEdited({ api, context: { table }, node, colDef, source }) {
    if (!hasTicks(api)) return;
    save(table, source === "undo" || source === "redo" ? "" : fillTicked(table, node, colDef.field));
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

  // The grid reports an edit a moment later, by when a page that is being left may be gone.
  window.addEventListener("fleetrisk:leaving", () => {
    const table =
      document.activeElement.matches(".grid input[type=text]") && tableAround(document.activeElement);
    if (!table) return;
    gridOf(table).stopEditing();
    save(table);
  });

  // Tab goes from cell to cell, which is no way out of a long table.
  const leave = (event) => {
    const { key, target } = event;
    if (key !== "Escape" || !target.matches(".ag-cell, .ag-header-cell")) return;
    event.stopPropagation(); // else the grid takes the focus back
    editorOf(tableAround(target)).querySelector(".grid-hint").focus();
  };
  document.addEventListener("keydown", leave, { capture: true });

  // A fitted value has sixteen digits. Editing and copying keep them all.
  function shortNumber({ value }) {
    const [, whole] = /^-?(\d+)\.\d+(e[-+]?\d+)?$/.exec(value ?? "") ?? [];
    if (!whole || value.length <= SHOWN_DIGITS + 3) return value;
    return String(Number(Number(value).toPrecision(Math.min(21, Math.max(SHOWN_DIGITS, whole.length)))));
  }

  function cellFault({ context, node, colDef }) {
    const here = (fault) =>
      fault.table === context.table &&
      fault.row === node.rowIndex + 1 &&
      (fault.column ?? undefined) === colDef.field;
    return FleetRisk.faults.find(here)?.message;
  }

  window.dashAgGridFunctions = {
    ...window.dashAgGridFunctions,
    setCell,
    cellEdited,
    cellFault,
    shortNumber,
    gridDrawn: ({ api }) => refresh(api),
    cellTooltip: (params) => cellFault(params) ?? (params.value?.length > 14 ? params.value : undefined),
  };

  // Marks faulty cells, and follows a change of units or of the names that identifiers stand for.
  function refresh(grid) {
    const { table } = grid.getGridOption("context");
    const faulty = FleetRisk.faults.filter((fault) => fault.table === table && fault.column);
    grid.setColumnsVisible(
      faulty.map((fault) => fault.column),
      true,
    );
    const renamed = Object.entries(tables[table]?.headers ?? {}).filter(
      ([name, text]) => grid.getColumnDef(name).headerName !== text,
    );
    for (const [name, text] of renamed) grid.getColumnDef(name).headerName = text;
    if (renamed.length) grid.refreshHeader();
    grid.refreshCells();
    const referring = grid.getColumns().filter((column) => column.getColDef().cellRenderer === "NamedCell");
    if (referring.length) grid.refreshCells({ columns: referring, force: true });
  }

  const whenDrawn = (table) => window.dash_ag_grid.getApiAsync(`grid-${table}`);

  FleetRisk.refreshGrids = (described) => {
    const now = JSON.stringify([FleetRisk.faults, described]);
    if (now === known) return;
    [tables, known] = [described, now];
    for (const header of document.querySelectorAll("[data-input-table] .ag-header")) {
      const drawn = (grid) => grid && !grid.isDestroyed() && refresh(grid);
      whenDrawn(tableAround(header)).then(drawn, () => {});
    }
  };

  FleetRisk.showCell = ({ table, row, column }) =>
    FleetRisk.working(async () => {
      const editor = editorOf(table);
      FleetRisk.reveal(editor);
      editor.focus({ preventScroll: true });
      // A grid takes a moment to start. Whoever has gone on to something else meanwhile is left there.
      const isWanted = () => document.activeElement === editor;
      while (isWanted() && !editor.querySelector(".ag-header-cell")) await FleetRisk.painted();
      if (!isWanted()) return;
      const grid = await whenDrawn(table);
      refresh(grid);
      if (!row || row > grid.getDisplayedRowCount()) return;
      const target = grid.getColumn(column ?? "") ?? dataColumns(grid)[0];
      grid.ensureIndexVisible(row - 1, "middle");
      grid.ensureColumnVisible(target);
      for (let tries = 0; isWanted() && tries < FOCUS_TRIES; tries += 1) {
        await FleetRisk.painted();
        if (isWanted()) grid.setFocusedCell(row - 1, target);
      }
    });

  // An identifier, with the name that it has in the table that it refers to.
  function NamedCell({ value, table }) {
    const names = tables[table]?.names ?? {};
    const name = Object.hasOwn(names, value) && React.createElement("span", { className: "cell-name" }, names[value]);
    return React.createElement("span", null, value ?? "", name && " ", name);
  }
  window.dashAgGridComponentFunctions = { ...window.dashAgGridComponentFunctions, NamedCell };

  FleetRisk.grids = { gridOf, tableAround, nodesOf, dataColumns, rowCount, save, fillTicked };
})();
