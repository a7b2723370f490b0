
// The letters of one pair, and the list of its differences.

const LINE_COLUMNS = 100, PAGE_COLUMNS = 1000, PAGE_DIFFERENCES = 40, NAMED_LETTERS = 24;

/**
 * Steps are a CIGAR with two more operations: ":" pairs similar letters, and "?" missing data.
 * @typedef {{column: number, target: number, query: number, matches: number, missing: number}} Place Counts before a column.
 * @typedef {Place & {op: string, left: number}} Step `left` counts the columns from here to the step's end.
 * @typedef {(column: number) => Step} Walk Columns must be asked for in rising order.
 */

/** @type {Object<string, string>} */
const MARKS = {"=": "|", X: ".", ":": ":", "?": "?", I: " ", D: " "};
/** @type {Object<string, string>} */
const CLASSES = {X: "mismatch", ":": "similar", "?": "missing", I: "gap", D: "gap"};
const similarPairs = new Set(run.similar);

/**
 * The pair on show. `differences` has the first column of each, `current` the place of the chosen one or -1.
 * @type {{row: Row|null, steps: string, similar: number, differences: number[], current: number}}
 */
const pair = {row: null, steps: "", similar: 0, differences: [], current: -1};

/** @type {(row: Row) => boolean} */
const hasLetters = row => Boolean(row.query.letters || row.target.letters);
/** @type {(side: Side, position: number) => number} On a circular target, positions start again at the origin. */
const wrapped = (side, position) => side.end > side.length && position > side.length ? position - side.length : position;
/** @type {(letters: string) => string} */
const folded = letters => run.text ? letters : letters.toUpperCase();
/** @type {(op: string) => boolean} */
const isGap = op => op === "I" || op === "D";

/** @type {(cigar: string) => Walk} Reads steps lazily, since there may be millions. */
function walker(cigar) {
  const steps = /(\d+)(\D)/y, at = {column: 0, target: 0, query: 0, matches: 0, missing: 0, op: "", left: 0};
  return column => {
    for (;;) {
      const taken = Math.min(at.left, column - at.column);
      at.column += taken;
      at.left -= taken;
      if (at.op !== "I") at.target += taken;
      if (at.op !== "D") at.query += taken;
      if (at.op === "=") at.matches += taken;
      if (at.op === "?") at.missing += taken;
      if (at.left > 0 || steps.lastIndex === cigar.length) return {...at};
      const step = steps.exec(cigar);
      at.left = Number(step[1]);
      at.op = step[2];
    }
  };
}

/** @type {(cigar: string) => Generator<Step>} Yields the start of each step. */
function* eachStep(cigar) {
  const walk = walker(cigar);
  for (let at = walk(0); at.left > 0; at = walk(at.column + at.left)) yield at;
}

/** @type {(row: Row) => string} */
function stepsOf(row) {
  if (!hasLetters(row) || !row.missing && !run.similar) return row.cigar ?? "";
  const target = folded(row.target.letters ?? ""), query = folded(row.query.letters ?? "");
  let steps = "";
  for (const at of eachStep(row.cigar)) {
    /** @type {(i: number) => string} */
    const opAt = i => {
      const letters = target[at.target + i] + query[at.query + i];
      if (run.missing && letters.includes(run.missing)) return "?";
      return at.op === "X" && similarPairs.has(letters) ? ":" : at.op;
    };
    for (let from = 0, to = isGap(at.op) ? at.left : 1; from < at.left; from = to++) {
      const op = isGap(at.op) ? at.op : opAt(from);
      while (to < at.left && opAt(to) === op) to++;
      steps += `${to - from}${op}`;
    }
  }
  return steps;
}

/** @type {(row: Row) => void} */
function readPair(row) {
  Object.assign(pair, {row, steps: stepsOf(row), similar: 0, differences: [], current: -1});
  if (!hasLetters(row)) return;
  for (const {op, column, left} of eachStep(pair.steps)) {
    if (op === ":") pair.similar += left;
    if (isGap(op)) pair.differences.push(column);
    else if (op === "X" || op === ":") for (let i = 0; i < left; i++) pair.differences.push(column + i);
  }
}

/** @type {(side: "query"|"target", line: Step[], width: number, chosen: number[]) => (Node|string)[]} */
function letterLine(side, line, width, [from, to]) {
  const {row} = pair, {start, end, letters} = row[side], gap = side === "target" ? "I" : "D";
  /** @type {(count: number) => string} */
  const position = count => String(side === "query" && row.minus ? end + 1 - count : wrapped(row[side], start + count));
  const before = line[0][side], last = before + line.filter(at => at.op !== gap).length;
  const cells = line.map(at => {
    const letter = at.op === gap ? "-" : letters[at[side]];
    return at.op === "=" ? letter : element("span", letter, CLASSES[at.op] + (from <= at.column && at.column < to ? " current" : ""));
  });
  return [`${side.padEnd(7)}${position(Math.min(before + 1, last)).padStart(width)} `, ...cells, ` ${position(last)}\n`];
}

/** @type {() => number[]} The start and end of the chosen difference's columns. */
function chosenColumns() {
  if (pair.current < 0) return [0, 0];
  const at = walker(pair.steps)(pair.differences[pair.current]);
  return [at.column, at.column + (isGap(at.op) ? at.left : 1)];
}

/** @type {(first: number) => void} */
function showLetters(first) {
  const {row} = pair, walk = walker(pair.steps), end = Math.min(first + PAGE_COLUMNS, columnsOf(row)), chosen = chosenColumns();
  const width = String(Math.max(Math.min(row.target.end, row.target.length), row.query.end + 1)).length, parts = [];
  for (let from = first; from < end; from += LINE_COLUMNS) {
    const line = Array.from({length: Math.min(LINE_COLUMNS, end - from)}, (_, i) => walk(from + i));
    const marks = `${" ".repeat(width + 8)}${line.map(at => MARKS[at.op]).join("")}\n`;
    parts.push(...letterLine("target", line, width, chosen), marks, ...letterLine("query", line, width, chosen), "\n");
  }
  byId("alignment").replaceChildren(...parts);
  byId("alignment").normalize();
  setPager("alignment-pager", "columns", first, PAGE_COLUMNS, columnsOf(row), showLetters);
}

/** @type {(at: Step) => string} Spells a difference as the column `mutations` does. */
function differenceName(at) {
  const {target, query} = pair.row, before = target.start + at.target;
  if (at.op === "I") {
    const letters = folded(query.letters.slice(at.query, at.query + Math.min(at.left, NAMED_LETTERS)));
    return `ins:${wrapped(target, before)}:${letters}${at.left > NAMED_LETTERS ? `… (${counted(at.left, "letter")})` : ""}`;
  }
  const first = wrapped(target, before + 1);
  if (at.op !== "D") return folded(`${target.letters[at.target]}${first}${query.letters[at.query]}`);
  const last = wrapped(target, before + at.left);
  return first <= last && last - first < at.left ? `del:${first}-${last}` : `del:${first}-${target.length},del:1-${last}`;
}

/** @type {(first: number) => void} */
function listDifferences(first) {
  const {differences, current} = pair, walk = walker(pair.steps);
  byId("differences").replaceChildren(...differences.slice(first, first + PAGE_DIFFERENCES).map((column, i) => {
    const at = walk(column), button = element("button", differenceName(at), CLASSES[at.op] + (first + i === current ? " current" : ""));
    return Object.assign(button, {onclick: () => goToDifference(first + i)});
  }));
  setPager("differences-pager", "differences", first, PAGE_DIFFERENCES, differences.length, listDifferences);
  const [previous, next] = byId("stepper").children;
  byId("stepper").hidden = differences.length === 0;
  Object.assign(previous, {disabled: current <= 0, onclick: () => goToDifference(current - 1)});
  Object.assign(next, {disabled: current + 1 >= differences.length, onclick: () => goToDifference(current + 1)});
}

/** @type {(place: number) => void} Puts the difference's line first, so that the buttons stay in view. */
function goToDifference(place) {
  const column = pair.differences[place];
  pair.current = place;
  showLetters(column - column % LINE_COLUMNS);
  listDifferences(place - place % PAGE_DIFFERENCES);
}

byId("similar-key").hidden = !run.similar;
byId("similar-key").textContent = `similar in ${run.matrix}`;
byId("missing-key").hidden = !run.missing;
