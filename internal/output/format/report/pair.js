
// One pair: its facts, its path, and its identity along the way.

const PATH_POINTS = 2000, IDENTITY_WINDOWS = 200, SMALLEST_WINDOW = 25;

/** @type {(row: Row, count: number) => Place[]} The ends of `count` even stretches of the alignment. */
function sample(row, count) {
  const walk = walker(pair.steps), columns = columnsOf(row);
  return Array.from({length: count + 1}, (_, i) => walk(Math.round(i * columns / count)));
}

/** @type {(p: Plot, points: number[][]) => void} */
function curve(p, points) {
  shape(p.svg, "polyline", {class: "curve", points: points.map(([x, y]) => `${p.x(x).toFixed(1)},${p.y(y).toFixed(1)}`).join(" ")});
}

/** @type {(side: Side) => number[]} All of a sequence, or only the surroundings of a small aligned part. */
function visibleSpan({start, end, length}) {
  const span = Math.max(end - start, 1);
  return 10 * span < length && end <= length ? [Math.max(0, start - span), Math.min(length, end + span)] : [0, length];
}

/** @type {(row: Row) => void} */
function drawPath(row) {
  const {query, target} = row, [left, right] = visibleSpan(target), [top, bottom] = visibleSpan(query);
  const p = plot("path", 400, 270, {from: left, to: right, title: "Target"}, {from: bottom, to: top, title: "Query"});
  const points = sample(row, Math.min(PATH_POINTS, columnsOf(row)))
    .map(at => [target.start + at.target, row.minus ? query.end - at.query : query.start + at.query]);
  curve(p, points.filter(([x]) => x <= target.length));
  if (target.end > target.length) curve(p, points.filter(([x]) => x >= target.length).map(([x, y]) => [x - target.length, y]));
}

/** @type {(row: Row) => void} */
function drawIdentity(row) {
  const columns = columnsOf(row), windows = Math.min(IDENTITY_WINDOWS, Math.ceil(columns / SMALLEST_WINDOW));
  const ends = sample(row, windows);
  const p = plot("identity", 680, 270, {from: 0, to: columns, title: "Alignment column"}, {from: 0, to: 100, title: "Identity (%)"});
  // The curve breaks at a window that has only missing data.
  const pieces = [[]];
  ends.slice(1).forEach((end, i) => {
    const start = ends[i], known = end.column - start.column - (end.missing - start.missing);
    const identity = 100 * (end.matches - start.matches) / known;
    if (known > 0) pieces.at(-1).push([start.column, identity], [end.column, identity]);
    else pieces.push([]);
  });
  for (const piece of pieces) if (piece.length > 0) curve(p, piece);
  byId("identity-title").textContent = `Identity in windows of about ${counted(Math.round(columns / windows), "column")}` +
    (row.missing && !hasLetters(row) ? `, with ${run.missing} taken as a letter` : "");
  p.svg.onclick = event => {
    const x = new DOMPoint(event.clientX, event.clientY).matrixTransform(p.svg.getScreenCTM().inverse()).x;
    const column = Math.max(0, Math.min(columns - 1, columns * (x - p.x(0)) / (p.x(columns) - p.x(0))));
    if (hasLetters(row)) showLetters(Math.floor(column / LINE_COLUMNS) * LINE_COLUMNS);
  };
}

/** @type {(side: Side) => string} */
const extent = side => `${side.start < side.end ? `${number(side.start + 1)}–${number(wrapped(side, side.end))}` : "none"} of ${number(side.length)}` +
  (side.end > side.length ? ", across the origin" : "");

/** @type {(row: Row) => string} */
function pairOmission(row) {
  if (columnsOf(row) === 0) return "Nothing is aligned.";
  if (hasLetters(row)) return "";
  return `The ${row.cigar ? "letters" : "plots and letters"} of this pair were left out to keep the report small. ` +
    "Align it alone, or use --format pretty.";
}

/** @type {(row: Row) => void} */
function showPair(row) {
  readPair(row);
  byId("pair").hidden = false;
  byId("pair-title").textContent = `${row.query.name} against ${row.target.name}`;
  byId("pair-facts").textContent = [`Query ${extent(row.query)}${row.minus ? ", minus strand" : ""}`, `target ${extent(row.target)}`,
    `score ${number(row.score)}`, `identity ${number(row.matches)}/${number(knownOf(row))} (${percent(identityOf(row))})`,
    run.similar && hasLetters(row) && `positives ${number(row.matches + pair.similar)}/${number(knownOf(row))}`,
    row.missing && `missing ${number(row.missing)}`].filter(Boolean).join(" · ");
  note("pair-omitted", pairOmission(row));
  byId("plots").hidden = !row.cigar;
  byId("letters").hidden = !hasLetters(row);
  if (row.cigar) {
    drawPath(row);
    drawIdentity(row);
  }
  if (hasLetters(row)) {
    showLetters(0);
    listDifferences(0);
  }
}
