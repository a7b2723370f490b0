
// The run as a whole: what was left out, the heat map and the spread of identity.

const HEAT_SIZE = 400, HEAT_LABEL = 130, HEAT_KEY = 90, MOST_LABELS = 40;
const RAMP = [[255, 247, 204], [150, 214, 178], [54, 164, 194], [35, 82, 160], [12, 28, 84]];

/** @type {(share: number) => string} */
function heatColor(share) {
  const place = share * (RAMP.length - 1), low = Math.min(Math.floor(place), RAMP.length - 2);
  return `rgb(${RAMP[low].map((value, i) => Math.round(value + (RAMP[low + 1][i] - value) * (place - low)))})`;
}

/** @type {(heat: Heat, row: number, column: number) => number|null} */
function heatCell(heat, row, column) {
  const i = Math.min(row, column), j = Math.max(row, column);
  return heat.cells[i * (2 * heat.names.length - i + 1) / 2 + j - i];
}

/** @type {(value: number) => string} */
const heatValue = value => run.scoreOnly ? number(Math.round(100 * (run.penalty ? -value : value)) / 100) : percent(value);

/** @type {(pen: CanvasRenderingContext2D, text: string, width: number) => string} */
function fitted(pen, text, width) {
  let kept = text;
  while (kept && pen.measureText(kept + "…").width > width) kept = kept.slice(0, -1);
  return kept === text ? text : kept + "…";
}

/** @type {(pen: CanvasRenderingContext2D, left: number, low: number, high: number) => void} */
function drawKey(pen, left, low, high) {
  const height = 160;
  for (let y = 0; y < height; y++) {
    pen.fillStyle = heatColor(1 - y / (height - 1));
    pen.fillRect(left, y, 12, 1.5);
  }
  pen.fillStyle = "#5b6675";
  pen.textAlign = "left";
  pen.fillText(heatValue(high), left + 17, 7);
  pen.fillText(heatValue(low), left + 17, height - 6);
}

/** @type {(heat: Heat, left: number) => void} */
function drawHeat(heat, left) {
  const canvas = byId("heat"), pen = canvas.getContext("2d"), side = heat.names.length, zoom = 2;
  const width = left + HEAT_SIZE + HEAT_KEY, values = heat.cells.filter(value => value !== null);
  const low = values.reduce((a, b) => Math.min(a, b)), high = values.reduce((a, b) => Math.max(a, b));
  Object.assign(canvas, {width: width * zoom, height: HEAT_SIZE * zoom});
  canvas.style.width = `${width}px`;
  pen.scale(zoom, zoom);
  Object.assign(pen, {font: "11px system-ui, sans-serif", textAlign: "right", textBaseline: "middle"});
  /** @type {(cell: number) => number} */
  const edge = cell => Math.round(cell * HEAT_SIZE * zoom / side) / zoom;
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const value = heatCell(heat, row, column);
      pen.fillStyle = value === null ? "#e4e7ec" : heatColor(high > low ? (value - low) / (high - low) : 1);
      pen.fillRect(left + edge(column), edge(row), edge(column + 1) - edge(column), edge(row + 1) - edge(row));
    }
    pen.fillStyle = "#5b6675";
    if (left > 0) pen.fillText(fitted(pen, heat.names[row], left - 6), left - 6, edge(row + 0.5));
  }
  drawKey(pen, left + HEAT_SIZE + 12, low, high);
}

/** @type {(heat: Heat, left: number) => void} */
function watchHeat(heat, left) {
  const canvas = byId("heat"), side = heat.names.length;
  const hint = "Both axes follow the input order; grey has no result. Point at a cell.";
  /** @type {(event: MouseEvent) => number[]} The row and column under the pointer, or nothing. */
  const cellAt = event => {
    const box = canvas.getBoundingClientRect(), scale = HEAT_SIZE / box.height;
    const cell = [(event.clientY - box.top) * scale, (event.clientX - box.left) * scale - left].map(at => Math.floor(at * side / HEAT_SIZE));
    return cell.every(at => at >= 0 && at < side) ? cell : [];
  };
  /** @type {(cell: number[]) => string} */
  const describe = cell => {
    const value = heatCell(heat, cell[0], cell[1]), names = cell.map(at => (heat.group > 1 ? "from " : "") + heat.names[at]);
    return `${value === null ? "No result" : heatValue(value)}: ${names.join(" × ")}`;
  };
  byId("heat-cell").textContent = hint;
  canvas.onmousemove = event => { byId("heat-cell").textContent = cellAt(event).length ? describe(cellAt(event)) : hint; };
  canvas.onclick = event => {
    const [query, target] = cellAt(event).sort((a, b) => a - b);
    const row = rows.find(row => row.query.index === query && row.target.index === target);
    if (row && heat.group === 1 && !run.scoreOnly) choose(row);
  };
}

/** @type {(heat: Heat) => void} */
function showHeat(heat) {
  const left = heat.names.length <= MOST_LABELS ? HEAT_LABEL : 0;
  const measure = run.scoreOnly ? run.penalty || "score" : "identity";
  byId("heat-title").textContent = `${capital(measure)} of ${counted(heat.records, "record")}, all against all` +
    (heat.group > 1 ? `; each cell is the mean of ${heat.group} × ${heat.group}` : "");
  byId("overview").hidden = byId("heat-figure").hidden = false;
  byId("heat-figure").style.flex = `0 1 ${left + HEAT_SIZE + HEAT_KEY}px`;
  drawHeat(heat, left);
  watchHeat(heat, left);
}

/** @type {(byPercent: number[]) => void} */
function showSpread(byPercent) {
  // The last bar runs from 99% to 100%, both included.
  const counts = [...byPercent.slice(0, 99), byPercent[99] + byPercent[100]];
  const from = Math.min(90, 10 * Math.floor(counts.findIndex(count => count > 0) / 10));
  const p = plot("spread", run.heat ? 460 : 640, run.heat ? 400 : 170,
    {from, to: 100, title: "Identity (%)"}, {from: 0, to: Math.max(...counts), title: "Results"});
  counts.forEach((count, at) => {
    if (count === 0) return;
    const height = Math.max(1, p.y(0) - p.y(count));
    const bar = shape(p.svg, "rect", {class: "bar", x: p.x(at) + 0.5, width: p.x(at + 1) - p.x(at) - 1, y: p.y(0) - height, height});
    const identical = at === 99 && byPercent[100] > 0 ? `, ${number(byPercent[100])} at 100%` : "";
    shape(bar, "title", {}, `${at}–${at + 1}%: ${counted(count, "result")}${identical}`);
  });
  byId("overview").hidden = byId("spread-figure").hidden = false;
}

byId("total").textContent = counted(run.results, "result");
byId("command").textContent = run.command;
note("omitted", [
  run.results > rows.length && `The table holds the first ${number(rows.length)} of ${number(run.results)} results; ` +
    "any charts above it cover them all. For the rest, use --format tsv, or filter the run.",
  run.bare > 0 && `The letters of ${counted(run.bare, "alignment")} in the table were left out to keep the report small.`,
].filter(Boolean).join(" "));
if (run.heat && run.results > 0) showHeat(run.heat);
if (!run.scoreOnly && run.results > (run.heat ? 0 : PAGE_ROWS)) showSpread(run.identities);
