// Elements, and numbers as text. Names are only ever set as text, never as markup.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [root]
 */
export function find(selector, type, root = document) {
  const element = root.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`The page lacks ${selector}`);
  return element;
}

/** @type {(tag: string, text: string, className?: string) => HTMLElement} */
export const make = (tag, text, className = "") =>
  Object.assign(document.createElement(tag), { textContent: text, className });

/**
 * An unchanged text is left alone, so that a screen reader does not repeat it.
 * @type {(selector: string, text: string) => HTMLElement}
 */
export function say(selector, text) {
  const element = find(selector, HTMLElement);
  if (element.textContent !== text) element.textContent = text;
  return element;
}

/** @type {(value: number | null | undefined, digits?: number) => string} */
export function number(value, digits = 3) {
  if (value === null || value === undefined || !Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e5) ? rounded.toExponential().replace("+", "") : String(rounded);
}

/** @param {number} hertz */
export function frequency(hertz) {
  const unit = Math.max(0, Math.min(3, Math.floor(Math.log10(hertz) / 3)));
  return `${number(hertz / 1000 ** unit, 9)} ${["Hz", "kHz", "MHz", "GHz"][unit]}`;
}

/** @param {string} iso */
export const time = (iso) => iso.replace("T", " ").replace("Z", " UTC");

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 120) return `${Math.round(seconds)} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.round(seconds / 3600)} hours` : `${Math.round(seconds / 86400)} days`;
}

/** The clipboard is there on loopback and HTTPS only. Elsewhere the link simply opens. @param {string} selector */
export function copyOnClick(selector) {
  const link = find(selector, HTMLAnchorElement);
  link.onclick = (event) => {
    if (!navigator.clipboard) return;
    event.preventDefault();
    navigator.clipboard.writeText(link.href).then(() => say(selector, "Copied"));
    setTimeout(() => say(selector, "Link"), 1500);
  };
}
