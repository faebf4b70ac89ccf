// Copying from a grid, and pasting from Excel into one.
(() => {
  const { post, page, showError } = FleetRisk;
  const { gridOf, tableAround, nodesOf, dataColumns, rowCount, save, fillTicked } = FleetRisk.grids;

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

  function pasteCells(table, lines, focus) {
    const grid = gridOf(table);
    const shown = dataColumns(grid);
    const fields = shown.slice(Math.max(0, shown.indexOf(focus?.column))).map((column) => column.getColId());
    if (lines.some((line) => line.slice(fields.length).some(Boolean))) {
      throw new Error(
        "Nothing was pasted: the copied cells are wider than the table from this cell on. " +
          "Start further left, or copy their header row too.",
      );
    }
    const first = focus?.rowIndex ?? 0;
    const missing = first + lines.length - grid.getDisplayedRowCount();
    if (missing > 0) grid.applyTransaction({ add: Array.from({ length: missing }, () => ({})) });
    const nodes = nodesOf(grid).slice(first);
    lines.forEach((line, offset) => {
      line.slice(0, fields.length).forEach((text, index) => (nodes[offset].data[fields[index]] = text));
    });
    const filled = isOneCell(lines) && fillTicked(table, nodes[0], fields[0]);
    grid.refreshCells();
    save(table, filled || `Pasted ${rowCount(lines.length)}.`);
  }

  // Cells with their header are read as a file would be, units and totals included.
  async function paste(table, text, lines) {
    const focus = gridOf(table).getFocusedCell();
    const { analysis } = page().dataset;
    const asked = { table, headers: lines[0] };
    if (lines.length > 1 && lines[0].length > 1 && (await post(analysis, "headers", asked)).header) {
      return FleetRisk.uploadFiles([new File([text], "Pasted cells")], { analysis, table });
    }
    pasteCells(table, lines, focus);
  }

  const isOneCell = (lines) => lines.length === 1 && lines[0].length === 1;

  document.addEventListener("paste", (event) => {
    const table = tableAround(document.activeElement);
    const text = event.clipboardData.getData("text/plain");
    if (!table || !text) return;
    const grid = gridOf(table);
    const lines = clipboardLines(text);
    if (grid.getEditingCells().length && isOneCell(lines)) return;
    event.preventDefault();
    grid.stopEditing(true);
    paste(table, text, lines).catch(showError);
  });

  document.addEventListener("copy", (event) => {
    if (!document.activeElement.matches(".ag-cell") || !getSelection().isCollapsed) return;
    const grid = gridOf(tableAround(document.activeElement));
    const { rowIndex, column } = grid.getFocusedCell();
    event.preventDefault();
    event.clipboardData.setData("text/plain", nodesOf(grid)[rowIndex].data[column.getColId()] ?? "");
  });
})();
