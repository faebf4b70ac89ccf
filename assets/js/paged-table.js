// A result table. A cell is text, [text, value to sort by] or [text, rank, category].
(() => {
  const h = React.createElement;
  const PAGE_ROWS = 15;
  const ONE_PAGE_ROWS = 25; // a table a little longer than a page is easier to read whole
  const SHORT_CELL = 24; // letters
  const SHORT_CELLS_IN_ALL = 76;
  const ICONS = {
    acceptable: "check-circle-fill",
    tolerable: "exclamation-triangle-fill",
    unacceptable: "x-octagon-fill",
  };
  const collator = new Intl.Collator(undefined, { numeric: true });
  const textOf = (cell) => (Array.isArray(cell) ? cell[0] : cell);

  function compare(a, b) {
    if (Array.isArray(a) && Array.isArray(b))
      return Math.sign((a[1] ?? -Number.MAX_VALUE) - (b[1] ?? -Number.MAX_VALUE));
    return collator.compare(textOf(a), textOf(b));
  }

  function content(cell) {
    if (!Array.isArray(cell) || !cell[2]) return textOf(cell);
    return h(
      "span",
      { className: `category ${cell[2]}` },
      h("i", { className: `bi bi-${ICONS[cell[2]]}`, "aria-hidden": true }),
      cell[0],
    );
  }

  function PagedTable({ title, headers, rows, pick, picks, picked }) {
    const [sort, setSort] = React.useState(null);
    const [wanted, setPage] = React.useState(0);
    const [search, setSearch] = React.useState("");
    const paged = rows.length > ONE_PAGE_ROWS;
    const order = React.useMemo(() => {
      const sought = paged ? search.toLowerCase() : "";
      const found = [...rows.keys()].filter(
        (index) => !sought || rows[index].some((cell) => textOf(cell).toLowerCase().includes(sought)),
      );
      return sort
        ? found.sort((a, b) => sort.sign * compare(rows[a][sort.column], rows[b][sort.column]))
        : found;
    }, [rows, sort, search]);
    const size = paged ? PAGE_ROWS : ONE_PAGE_ROWS;
    const pages = Math.max(1, Math.ceil(order.length / size));
    const page = Math.min(wanted, pages - 1);
    const align = headers.map((_, column) =>
      rows.some((row) => Array.isArray(row[column]) && row[column].length === 2 && row[column][1] !== null)
        ? "numeric"
        : undefined,
    );

    // Beside a column of sentences, a browser would break "Every 120 days" to give them more room.
    const longest = headers.map((_, column) => Math.max(...rows.slice(0, 200).map((row) => textOf(row[column]).length)));
    const short = longest.filter((letters) => letters <= SHORT_CELL);
    const roomy = short.reduce((sum, letters) => sum + letters + 3, 0) <= SHORT_CELLS_IN_ALL;
    const style = (column) => align[column] ?? (roomy && longest[column] <= SHORT_CELL ? "short" : undefined);

    const header = (text, column) => {
      const sign = sort?.column === column ? sort.sign : 0;
      const cycle = () => setSort(sign < 0 ? null : { column, sign: sign ? -1 : 1 });
      const label = text && h("button", { type: "button", onClick: cycle }, text);
      return h(
        text ? "th" : "td",
        {
          key: column,
          className: align[column],
          "aria-sort": ["descending", undefined, "ascending"][sign + 1],
        },
        label,
      );
    };
    const line = (index) => {
      const choose = () => FleetRisk.commands.setSetting({ setting: pick, value: picks[index] });
      const picking = pick &&
        picks[index] !== undefined && {
          tabIndex: 0,
          onClick: choose,
          onKeyDown: (event) => event.key === "Enter" && choose(),
        };
      const isPicked = picked !== "" && picks[index] === picked;
      return h(
        "tr",
        { key: index, className: isPicked ? "picked" : undefined, ...picking },
        rows[index].map((cell, column) => h("td", { key: column, className: style(column) }, content(cell))),
      );
    };
    const turn = (text, step) =>
      h(
        "button",
        {
          type: "button",
          className: "btn btn-sm btn-outline-secondary",
          disabled: page + step < 0 || page + step >= pages,
          onClick: () => setPage(page + step),
        },
        text,
      );

    return h(
      "div",
      null,
      h(
        "div",
        { className: "table-scroll", tabIndex: 0, role: "group", "aria-label": title || "Table" },
        h(
          "table",
          { className: "result-table" },
          h("thead", null, h("tr", null, headers.map(header))),
          h("tbody", null, order.slice(page * size, (page + 1) * size).map(line)),
        ),
      ),
      !order.length && h("p", { className: "caption" }, "No rows."),
      paged &&
        h(
          "div",
          { className: "pager" },
          h("input", {
            type: "search",
            className: "form-control form-control-sm",
            placeholder: "Search",
            "aria-label": `Search: ${title}`,
            onChange: (event) => setSearch(event.target.value),
          }),
          h("span", { className: "caption" }, `Page ${page + 1} of ${pages}`),
          turn("Previous", -1),
          turn("Next", 1),
        ),
    );
  }

  // The key drops the sort order when another table takes this one's place.
  const keyed = (props) => h(PagedTable, { ...props, key: props.headers.join("\n") });
  window.fleetrisk.PagedTable = keyed;
})();
