// What the browser tests do to a report, through the events that a user causes.
/** @type {string[]} */
const seen = [];
/** @type {(selector: string) => HTMLElement[]} */
const all = selector => [...document.querySelectorAll(selector)];
/** @type {(selector: string) => void} Records the text of the visible matches. */
const see = selector => { seen.push(all(selector).filter(e => e.checkVisibility()).map(e => e.textContent).join("|")); };
/** @type {(selector: string, text?: string) => void} */
const press = (selector, text = "") => all(selector).find(e => e.textContent.startsWith(text)).click();
/** @type {(selector: string, value: string) => void} */
const type = (selector, value) => { Object.assign(all(selector)[0], {value}).dispatchEvent(new Event("input")); };

/** @type {(selector: string, kind: string, across: number, down: number) => void} Points at shares of a box. */
function point(selector, kind, across, down) {
  const target = all(selector)[0], box = target.getBoundingClientRect();
  target.dispatchEvent(new MouseEvent(kind, {clientX: box.left + across * box.width, clientY: box.top + down * box.height}));
}

addEventListener("error", event => seen.push(event.message));
addEventListener("securitypolicyviolation", event => seen.push(event.blockedURI));
addEventListener("load", () => { document.documentElement.textContent = `<${seen.join("\n")}>`; });
