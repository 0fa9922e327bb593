// What an alert rests on: the map before it and during it, their difference, its significance and its light curve.
import { whereAndWhen } from "./alerts.js";
import { find, say } from "./dom.js";
import { geometryOf } from "./geometry.js";
import { NOTHING_STANDS_OUT, SIGMAS } from "./layers.js";
import { Plot } from "./plots.js";
import { rangeOf, valuesOf } from "./raster.js";
import { address, get } from "./server.js";
import { SkyPanel } from "./sky.js";

const WINDOWS_BEFORE = 10;
const WINDOWS_FROM = 15;

export class Evidence {
  #element = find("#evidence", HTMLElement);
  #panels = [0, 1, 2, 3].map(() => new SkyPanel(find("#evidence-maps", HTMLElement)));
  #plot;
  /** @type {Alert | undefined} */
  #alert;

  /** @param {(millis: number) => void} pick hears the time that was clicked */
  constructor(pick) {
    this.#plot = new Plot("evidence", { pick });
  }

  /**
   * @param {Alert | undefined} alert
   * @param {Record<string, string>} series
   * @param {string} link that reopens it
   */
  async show(alert, series, link) {
    this.#alert = alert;
    this.#element.hidden = !alert;
    if (!alert) return;
    say("#evidence-title", alert.message);
    say("#evidence-note", whereAndWhen(alert));
    find("#evidence-link", HTMLAnchorElement).href = link;
    const windows = await around(series, alert.raised);
    if (alert !== this.#alert) return;
    const at = windows.findIndex(({ result }) => Date.parse(result.start) >= Date.parse(alert.raised));
    const [before, during] = at < 0 ? [windows.at(-1), undefined] : [windows[at - 1], windows[at]];
    const download = find("#evidence-fits", HTMLAnchorElement);
    if (during?.result.fits) download.href = address("fits", { ...series, start: during.result.start });
    else download.removeAttribute("href");

    const [old, now] = [before, during].map((each) => (each?.map ? valuesOf(each.map) : new Float32Array()));
    const scale = { kind: "linear", ...rangeOf([...old, ...now]) };
    const mark = alert.az === undefined && alert.x === undefined ? undefined : alert;
    this.#panels[0].show(before, { scale, mark, title: "Before" });
    this.#panels[1].show(during, { scale, mark, title: "During" });
    const difference = now.map((value, pixel) => value - old[pixel]);
    const look = { scale: { kind: "linear", low: NaN, high: NaN }, mark, title: "Difference" };
    this.#panels[2].show(old.length === now.length ? during : undefined, look, difference);
    const significance = during && { ...during, map: during.significance };
    this.#panels[3].show(significance, { scale: SIGMAS, mark, title: "Significance, σ", absent: NOTHING_STANDS_OUT });

    const xs = windows.map(({ result }) => Date.parse(result.start));
    const values = windows.map((each) => (mark ? valueAt(each.map, mark) : each.result.noise_floor) ?? null);
    const line = { label: mark ? "the map at its place" : "noise floor", colour: "#5cc8ff", values, dots: true };
    this.#plot.draw(xs, [line], [xs[0], xs[xs.length - 1] + 1], Date.parse(alert.raised));
  }
}

/** @type {(series: Record<string, string>, raised: string) => Promise<Shown[]>} */
async function around(series, raised) {
  /** @type {Shown[]} */
  const windows = [];
  for (let at = Date.parse(raised); windows.length < WINDOWS_BEFORE; at = Date.parse(windows[0].result.start)) {
    const earlier = await get("window", { ...series, at: new Date(at - 1).toISOString() });
    if (!earlier || Date.parse(earlier.result.start) >= at) break;
    windows.unshift(earlier);
  }
  for (let count = 0; count < WINDOWS_FROM; count++) {
    const at = windows.at(-1)?.result.start;
    const later = await get("window", { ...series, ...(at ? { at, next: "" } : { at: raised }) });
    if (!later) break;
    windows.push(later);
  }
  return windows;
}

/** @type {(map: SkyMap | undefined, place: Place) => number | undefined} */
function valueAt(map, place) {
  const [column, row] = (map && geometryOf(map).pixelOf(place)?.map(Math.round)) ?? [-1, -1];
  const value = map && column >= 0 && column < map.columns ? valuesOf(map)[row * map.columns + column] : NaN;
  return Number.isFinite(value) ? value : undefined;
}
