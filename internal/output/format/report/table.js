
// The table of results. Only one page of it is ever in the document.

const PAGE_ROWS = 15;

/** @typedef {{title: string, value: (row: Row) => string|number, show?: (value: number) => string, text?: boolean}} Column */

/** @type {Column[]} */
const columns = [
  {title: "Query", value: row => row.query.name, text: true},
  {title: "Query length", value: row => row.query.length},
  {title: "Strand", value: row => row.minus ? "−" : "+", text: true},
  {title: "Target", value: row => row.target.name, text: true},
  {title: "Target length", value: row => row.target.length},
  {title: "Score", value: row => row.score},
  ...run.penalty ? [{title: capital(run.penalty), value: row => -row.score}] : [],
  ...run.scoreOnly ? [] : [
    {title: "Identity", value: identityOf, show: percent},
    ...["matches", "mismatches", "insertions", "deletions"].map(key => ({title: capital(key), value: row => row[key]})),
    ...run.missing ? [{title: "Missing", value: row => row.missing ?? 0}] : [],
  ],
];

/** @type {{sorted: Row[], shown: Row[], first: number, chosen: Row|null}} */
const table = {sorted: rows, shown: rows, first: 0, chosen: null};

/** @type {(row: Row) => HTMLElement} */
function tableRow(row) {
  const line = element("tr", "", row === table.chosen ? "chosen" : "");
  for (const column of columns) {
    const value = column.value(row);
    line.append(column.text ? Object.assign(element("td", value, "text"), {title: value}) : element("td", (column.show ?? number)(value)));
  }
  if (!run.scoreOnly) {
    line.tabIndex = 0;
    line.onclick = () => choose(row);
    line.onkeydown = event => { if (event.key === "Enter") choose(row); };
  }
  return line;
}

/** @type {(first: number) => void} */
function showRows(first) {
  table.first = first;
  byId("body").replaceChildren(...table.shown.slice(first, first + PAGE_ROWS).map(tableRow));
  setPager("table-pager", "rows", first, PAGE_ROWS, table.shown.length, showRows);
}

/** @type {(row: Row) => void} */
function choose(row) {
  table.chosen = row;
  [...byId("body").children].forEach((line, i) => line.classList.toggle("chosen", table.shown[table.first + i] === row));
  showPair(row);
  byId("plots").scrollIntoView({block: "nearest"});
}

/** @type {() => void} */
function filter() {
  const words = byId("filter").value.toLowerCase().split(/\s+/);
  const minIdentity = byId("min-identity").valueAsNumber, minScore = byId("min-score").valueAsNumber;
  // An empty field is NaN, which nothing is below.
  table.shown = table.sorted.filter(row => {
    const names = `${row.query.name} ${row.target.name}`.toLowerCase();
    return !(row.score < minScore || 100 * identityOf(row) + 1e-9 < minIdentity) && words.every(word => names.includes(word));
  });
  showRows(0);
}

/** @type {(column: Column, head: HTMLElement) => void} */
function sortBy(column, head) {
  const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of byId("head").children) other.removeAttribute("aria-sort");
  head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const compare = column.text ? new Intl.Collator("en", {numeric: true}).compare : (a, b) => a - b;
  table.sorted = [...rows].sort((a, b) => sign * compare(column.value(a), column.value(b)));
  filter();
}

for (const column of columns) {
  const head = element("th", "", column.text ? "text" : "");
  head.append(Object.assign(element("button", column.title), {onclick: () => sortBy(column, head)}));
  byId("head").append(head);
}
for (const id of ["filter", "min-identity", "min-score"]) byId(id).oninput = filter;
byId("min-identity-label").hidden = run.scoreOnly;
if (rows.length > 0 && !run.scoreOnly) showPair(table.chosen = rows[0]);
filter();
