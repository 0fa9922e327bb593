// What the viewer has chosen. It lives in the page's address, so that a link reopens it.
import { find, frequency } from "./dom.js";

const DEFAULTS = {
  array: "",
  frequency: "",
  method: "",
  compare: "",
  layer: "I",
  scale: "linear",
  low: "",
  high: "",
  span: "300",
  curve: "total",
  figure: "sensor_power",
  sensor: "0",
  at: "",
  alert: "",
};

/** @typedef {typeof DEFAULTS} View `at` is a time in the past, or empty for live */

export const CHOICES = /** @type {(keyof View)[]} */ (Object.keys(DEFAULTS).filter((key) => !/^(at|alert)$/.test(key)));

/** @returns {View} */
export function viewInAddress() {
  const given = [...new URLSearchParams(location.search)].filter(([key]) => key in DEFAULTS);
  const view = { ...DEFAULTS, ...Object.fromEntries(given) };
  if (Number.isNaN(Date.parse(view.at))) view.at = "";
  if (!(Number(view.span) >= 0)) view.span = DEFAULTS.span;
  return view;
}

/** @param {View} view */
export function linkTo(view) {
  const chosen = Object.entries(view).filter(([key, value]) => value !== DEFAULTS[/** @type {keyof View} */ (key)]);
  return `${location.origin}${location.pathname}?${new URLSearchParams(chosen)}`;
}

/**
 * Fills the menus, and replaces each choice that does not exist by one of the series that was written last.
 * @type {(view: View, all: Series[]) => void}
 */
export function settle(view, all) {
  let left = all;
  for (const key of /** @type {const} */ (["array", "frequency", "method"])) {
    const values = [...new Set(left.map((series) => series[key]))];
    const newest = [...left].sort(
      (a, b) => Date.parse(b.last) - Date.parse(a.last) || Number(b.method === "siml") - Number(a.method === "siml"),
    )[0];
    if (newest && !values.includes(view[key])) view[key] = newest[key];
    offer(key, values, view[key], (value) => (key === "frequency" ? channel(left, value) : value));
    left = left.filter((series) => series[key] === view[key]);
  }
  const others = all
    .filter((series) => series.array === view.array && series.frequency === view.frequency)
    .flatMap((series) => (series.method === view.method ? [] : [series.method]));
  if (all.length && !others.includes(view.compare)) view.compare = "";
  offer("compare", ["", ...others], view.compare);
  for (const key of /** @type {const} */ (["scale", "span", "figure", "low", "high"])) {
    const field = find(`#${key}`, HTMLElement);
    if (!field.matches(":focus")) Object.assign(field, { value: view[key] });
  }
}

/**
 * @param {string} key
 * @param {string[]} values
 * @param {string} chosen
 * @param {(value: string) => string} [label]
 */
export function offer(key, values, chosen, label = (value) => value || "none") {
  const menu = find(`#${key}`, HTMLSelectElement);
  if (JSON.stringify([...menu.options].map((option) => option.value)) !== JSON.stringify(values)) {
    menu.replaceChildren(...values.map((value) => new Option(label(value), value)));
  }
  menu.value = chosen;
  menu.disabled = !values.some(Boolean);
}

/** A frequency, or a band as a band. @type {(all: Series[], hertz: string) => string} */
function channel(all, hertz) {
  const [low, high, name] = all.find((series) => series.frequency === hertz)?.band.split(",") ?? [];
  if (!low) return frequency(Number(hertz));
  return name ? `${name} band` : `${frequency(Number(low))} to ${frequency(Number(high))}`;
}

/** @type {(view: View) => Scale} */
export const scaleOf = ({ scale, low, high }) => ({ kind: scale, low: parseFloat(low), high: parseFloat(high) });

/**
 * The series that lies nearest to the middle of an alert's band.
 * @type {(alert: Alert, all: Series[]) => string | undefined}
 */
export function frequencyOf({ array, frequency_hz, low_hz = NaN, high_hz = NaN }, all) {
  const middle = frequency_hz ?? (low_hz + high_hz) / 2;
  const distance = (/** @type {Series} */ series) => Math.abs(Number(series.frequency) - middle);
  const own = all.filter((series) => series.array === array && distance(series) >= 0);
  return own.sort((a, b) => distance(a) - distance(b))[0]?.frequency;
}
