
// One pair: its path, its identity along the way, and its letters.

const LINE_COLUMNS = 100, PAGE_COLUMNS = 1000, PATH_POINTS = 2000, IDENTITY_WINDOWS = 200, SMALLEST_WINDOW = 25;

/**
 * @typedef {{column: number, target: number, query: number, matches: number}} Place Counts before a column.
 * @typedef {(column: number) => Place & {op: string}} Walk Columns must be asked for in rising order.
 */

/** @type {(cigar: string) => Walk} Reads a CIGAR lazily, since it may have millions of steps. */
function walker(cigar) {
  const steps = /(\d+)(\D)/y, at = {column: 0, target: 0, query: 0, matches: 0, op: ""};
  let left = 0;
  return column => {
    for (;;) {
      const taken = Math.min(left, column - at.column);
      at.column += taken;
      left -= taken;
      if (at.op !== "I") at.target += taken;
      if (at.op !== "D") at.query += taken;
      if (at.op === "=") at.matches += taken;
      if (left > 0 || steps.lastIndex === cigar.length) return {...at};
      const step = steps.exec(cigar);
      left = Number(step[1]);
      at.op = step[2];
    }
  };
}

/** @type {(row: Row, count: number) => Place[]} The ends of `count` even stretches of the alignment. */
function sample(row, count) {
  const walk = walker(row.cigar), columns = columnsOf(row);
  return Array.from({length: count + 1}, (_, i) => walk(Math.round(i * columns / count)));
}

/** @type {(p: Plot, points: number[][]) => void} */
function curve(p, points) {
  shape(p.svg, "polyline", {class: "curve", points: points.map(([x, y]) => `${p.x(x).toFixed(1)},${p.y(y).toFixed(1)}`).join(" ")});
}

/** @type {(side: Side) => number[]} All of a sequence, or only the surroundings of a small aligned part. */
function visibleSpan({start, end, length}) {
  const span = Math.max(end - start, 1);
  return 10 * span < length ? [Math.max(0, start - span), Math.min(length, end + span)] : [0, length];
}

/** @type {(row: Row) => void} */
function drawPath(row) {
  const {query, target} = row, [left, right] = visibleSpan(target), [top, bottom] = visibleSpan(query);
  const p = plot("path", 400, 270, {from: left, to: right, title: "Target"}, {from: bottom, to: top, title: "Query"});
  curve(p, sample(row, Math.min(PATH_POINTS, columnsOf(row)))
    .map(at => [target.start + at.target, row.minus ? query.end - at.query : query.start + at.query]));
}

/** @type {(row: Row) => void} */
function drawIdentity(row) {
  const columns = columnsOf(row), windows = Math.min(IDENTITY_WINDOWS, Math.ceil(columns / SMALLEST_WINDOW));
  const ends = sample(row, windows);
  const p = plot("identity", 680, 270, {from: 0, to: columns, title: "Alignment column"}, {from: 0, to: 100, title: "Identity (%)"});
  curve(p, ends.slice(1).flatMap((end, i) => {
    const start = ends[i], identity = 100 * (end.matches - start.matches) / (end.column - start.column);
    return [[start.column, identity], [end.column, identity]];
  }));
  byId("identity-title").textContent = `Identity in windows of about ${counted(Math.round(columns / windows), "column")}`;
  p.svg.onclick = event => {
    const x = new DOMPoint(event.clientX, event.clientY).matrixTransform(p.svg.getScreenCTM().inverse()).x;
    const column = Math.max(0, Math.min(columns - 1, columns * (x - p.x(0)) / (p.x(columns) - p.x(0))));
    if (hasLetters(row)) showLetters(row, Math.floor(column / LINE_COLUMNS) * LINE_COLUMNS);
  };
}

/** @type {(row: Row) => boolean} */
const hasLetters = row => Boolean(row.query.letters || row.target.letters);

/** @type {(row: Row, side: "query"|"target", line: (Place & {op: string})[], width: number) => (Node|string)[]} */
function letterLine(row, side, line, width) {
  const {start, end, letters} = row[side], gap = side === "target" ? "I" : "D";
  /** @type {(count: number) => string} */
  const position = count => String(side === "query" && row.minus ? end + 1 - count : start + count);
  const before = line[0][side], last = before + line.filter(at => at.op !== gap).length;
  const cells = line.map(at => {
    const letter = at.op === gap ? "-" : letters[at[side]];
    return at.op === "=" ? letter : element("span", letter, at.op === "X" ? "mismatch" : "gap");
  });
  return [`${side.padEnd(7)}${position(Math.min(before + 1, last)).padStart(width)} `, ...cells, ` ${position(last)}\n`];
}

/** @type {(row: Row, first: number) => void} */
function showLetters(row, first) {
  const walk = walker(row.cigar), end = Math.min(first + PAGE_COLUMNS, columnsOf(row));
  const width = String(Math.max(row.target.end, row.query.end + 1)).length, parts = [];
  for (let from = first; from < end; from += LINE_COLUMNS) {
    const line = Array.from({length: Math.min(LINE_COLUMNS, end - from)}, (_, i) => walk(from + i));
    const marks = line.map(at => ({"=": "|", X: "."})[at.op] ?? " ").join("");
    parts.push(...letterLine(row, "target", line, width), `${" ".repeat(width + 8)}${marks}\n`, ...letterLine(row, "query", line, width), "\n");
  }
  byId("alignment").replaceChildren(...parts);
  byId("alignment").normalize();
  setPager("alignment-pager", "columns", first, PAGE_COLUMNS, columnsOf(row), next => showLetters(row, next));
}

/** @type {(side: Side) => string} */
const extent = side => `${side.start < side.end ? `${number(side.start + 1)}–${number(side.end)}` : "none"} of ${number(side.length)}`;

/** @type {(row: Row) => string} */
function pairOmission(row) {
  if (columnsOf(row) === 0) return "Nothing is aligned.";
  if (hasLetters(row)) return "";
  return `The ${row.cigar ? "letters" : "plots and letters"} of this pair were left out to keep the report small. ` +
    "Align it alone, or use --format pretty.";
}

/** @type {(row: Row) => void} */
function showPair(row) {
  byId("pair").hidden = false;
  byId("pair-title").textContent = `${row.query.name} against ${row.target.name}`;
  byId("pair-facts").textContent = [`Query ${extent(row.query)}${row.minus ? ", minus strand" : ""}`, `target ${extent(row.target)}`,
    `score ${number(row.score)}`, `identity ${number(row.matches)}/${number(columnsOf(row))} (${percent(identityOf(row))})`].join(" · ");
  note("pair-omitted", pairOmission(row));
  byId("plots").hidden = !row.cigar;
  byId("letters").hidden = !hasLetters(row);
  if (row.cigar) {
    drawPath(row);
    drawIdentity(row);
  }
  if (hasLetters(row)) showLetters(row, 0);
}
