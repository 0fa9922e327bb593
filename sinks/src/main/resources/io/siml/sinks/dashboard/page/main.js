// Ties the viewer's choices, the server and the panels together.
import { AlertList } from "./alerts.js";
import { copyOnClick, find, say, time } from "./dom.js";
import { Evidence } from "./evidence.js";
import { layersOf, lookOf, nameOf } from "./layers.js";
import { Plots } from "./plots.js";
import { showHealth } from "./sensors.js";
import { address, Connection, get } from "./server.js";
import { SkyPanel } from "./sky.js";
import { showSources, showWarnings } from "./sources.js";
import { Spectrum } from "./spectrum.js";
import { showStanding } from "./standing.js";
import { CHOICES, frequencyOf, linkTo, offer, scaleOf, settle, viewInAddress } from "./view.js";

const PLAY_MILLIS = 200;

const view = viewInAddress();
/** @type {import("./standing.js").Standing} */
const standing = { connection: "connecting", trouble: "" };
/** @type {Series[]} */
let catalogue = [];
/** What the two panels show. @type {(Shown | undefined)[]} */
let shown = [];
/** The right end of the slider and the plots. It stands still during a replay. */
let spanEnd = NaN;
let playing = false;
let following = "";
let plotTimer = 0;
/** Counts changes of the view, so that the answer to an earlier one is dropped. */
let generation = 0;

const slider = find("#slider", HTMLInputElement);
const panels = [0, 1].map(() => new SkyPanel(find("#maps", HTMLElement)));
const plots = new Plots((millis) => change({ at: iso(millis) }));
const evidence = new Evidence((millis) => change({ at: iso(millis) }));
const spectrum = new Spectrum((frequency, millis) =>
  change({ frequency, ...(millis !== undefined && { at: iso(millis) }) }),
);
const photo = Object.assign(new Image(), { onload: () => render() });
const alerts = new AlertList((alert) => {
  const { id, array, raised } = alert;
  change({ alert: id, array, frequency: frequencyOf(alert, catalogue) ?? view.frequency, at: raised });
  loadEvidence().then(() => find("#evidence", HTMLElement).scrollIntoView({ block: "nearest" }));
});
const loadEvidence = oneAtATime(fetchEvidence);
const loadWindow = oneAtATime(() => fetchWindow(false));
const loadTrends = oneAtATime(fetchTrends);
const loadCatalogue = oneAtATime(fetchCatalogue);
const connection = new Connection({
  opened() {
    Object.assign(standing, { connection: "open", status: undefined });
    loadCatalogue();
    loadWindow();
  },
  lost() {
    standing.connection = "lost";
    renderStanding();
    // A new token shows only in the answer to a request.
    loadCatalogue();
  },
  received(message) {
    if (message.type === "alert") alerts.add([message.alert]);
    else if (message.type === "window") arrive(message);
    else beat(message);
  },
});

/** @param {number} millis */
function iso(millis) {
  return new Date(Math.round(millis)).toISOString();
}

function methods() {
  return [view.method, view.compare].filter(Boolean);
}

function series(method = view.method) {
  return { array: view.array, frequency: view.frequency, method };
}

function stored() {
  return catalogue.find(
    (each) => each.array === view.array && each.frequency === view.frequency && each.method === view.method,
  );
}

/** @returns {[number, number]} */
function range() {
  const from = Math.max(Date.parse(stored()?.first ?? ""), spanEnd - (1000 * Number(view.span) || Infinity));
  return [Math.min(from, spanEnd - 1000), spanEnd];
}

/**
 * Runs the work at once, or once more after the run that is under way. A failure becomes the page's warning.
 * @param {() => Promise<unknown>} work
 */
function oneAtATime(work) {
  let [running, again] = [false, false];
  return async () => {
    again = true;
    while (again && !running) {
      [running, again] = [true, false];
      standing.trouble = await work().then(
        () => "",
        (error) => String(error.message),
      );
      running = false;
      renderStanding();
    }
  };
}

/** @param {Partial<import("./view.js").View>} choices */
function change(choices) {
  generation++;
  playing = false;
  Object.assign(view, choices);
  if ("span" in choices || "array" in choices || "frequency" in choices) spanEnd = NaN;
  follow();
  loadWindow();
}

function follow() {
  settle(view, catalogue);
  const { array, frequency } = view;
  const query = stored() ? [...Object.entries({ array, frequency }), ...methods().map((each) => ["method", each])] : [];
  if (JSON.stringify(query) !== following) {
    following = JSON.stringify(query);
    shown = [];
    connection.follow(query);
  }
}

/** @param {Shown} window */
function arrive(window) {
  const series = stored();
  if (series && window.result.method === view.method) series.last = window.result.start;
  if (view.at) return;
  generation++;
  shown[methods().indexOf(window.result.method)] = window;
  render();
  const [from, to] = range();
  // The database is a moment behind, and a long plot need not be drawn for every window.
  plotTimer ||= setTimeout(
    () => {
      plotTimer = 0;
      if (!document.hidden) loadTrends();
    },
    to - from <= 6e5 ? 400 : 10000,
  );
}

/** The heartbeat also paces what is asked again. */
function beat(/** @type {Status} */ status) {
  const second = Math.floor(status.now / 1000);
  const grown = status.series !== standing.status?.series;
  standing.status = status;
  if (status.photo && !photo.src) photo.src = address("photo");
  if (grown || standing.trouble || !catalogue.length || second % 20 === 0) loadCatalogue();
  if (!shown[0]) loadWindow();
  say("#live", status.recorded ? "End" : "Live");
  renderStanding();
}

async function fetchCatalogue() {
  catalogue = await get("series");
  follow();
  alerts.add(await get("alerts"));
  if (view.alert && find("#evidence", HTMLElement).hidden) loadEvidence();
}

async function fetchEvidence() {
  const [alert] = view.alert && stored() ? await get("alerts", { id: view.alert }) : [];
  await evidence.show(alert, series(), linkTo(view));
}

/**
 * @param {boolean} next whether to go on to the window after the view's time
 * @returns {Promise<boolean>} whether there was one
 */
async function fetchWindow(next) {
  if (!stored()) return false;
  const asked = generation;
  const first = await get("window", { ...series(), ...(view.at && { at: view.at }), ...(next && { next: "" }) });
  const second = first && view.compare && (await get("window", { ...series(view.compare), at: first.result.start }));
  if (!first || asked !== generation) return Boolean(first);
  shown = [first, second && second.result.start === first.result.start ? second : undefined];
  if (view.at) view.at = first.result.start;
  render();
  // Browsers limit how often a page may change its address.
  if (!playing && !slider.matches(":active")) history.replaceState(null, "", linkTo(view));
  loadTrends();
  return true;
}

/** @type {{query: string, trends?: Trends, points?: SensorPoint[], waterfall?: Waterfall}} */
const plotted = { query: "" };

async function fetchTrends() {
  const [from, to] = range();
  if (Number.isNaN(from)) return;
  const query = { ...series(), from: iso(from), to: iso(to + 1) };
  const { sensor, curve } = view;
  const asked = JSON.stringify([query, sensor, curve]);
  if (!view.at || plotted.query !== asked) {
    const several = catalogue.some((each) => each.array === view.array && each.frequency !== view.frequency);
    const [trends, points, waterfall] = await Promise.all([
      get("trends", query),
      get("sensor", { ...query, sensor }),
      several ? get("waterfall", { ...query, curve }) : undefined,
    ]);
    Object.assign(plotted, { trends, points, waterfall, query: asked });
  }
  spectrum.show(plotted.waterfall, view.frequency, Date.parse(shown[0]?.result.start ?? ""));
  const mark = view.at ? Date.parse(view.at) : undefined;
  if (plotted.trends) plots.showTrends(plotted.trends, [from, to], mark);
  plots.showSensor(plotted.points ?? [], [from, to], mark);
}

function render() {
  const result = shown[0]?.result;
  const layers = [...layersOf(shown[0]).keys()];
  const layer = layers.includes(view.layer) ? view.layer : "I";
  offer("layer", layers, layer, nameOf);
  const look = lookOf(layer, layersOf(shown[0]).get(layer), scaleOf(view));
  panels.forEach((panel, i) => {
    panel.element.hidden = i > 0 && !view.compare;
    const window = shown[i] && { ...shown[i], map: layersOf(shown[i]).get(layer) };
    panel.show(window, { ...look, photo: photo.naturalWidth ? photo : undefined });
  });
  spectrum.offer(result, view.curve);
  showHealth(shown[0], view, (row) => change({ sensor: String(row) }));
  showSources(result);
  showWarnings(result);
  plots.showWindow(result);
  say("#play", view.at && !playing ? "Play" : "Pause");
  find("#live", HTMLElement).ariaPressed = String(!view.at);
  renderStanding();
  if (result) renderTime(result);
}

/** @param {Result} result */
function renderTime({ start, end, fits, band }) {
  const millis = Date.parse(start);
  if (!view.at) {
    spanEnd = millis;
  } else if (!(millis >= range()[0] && millis <= spanEnd)) {
    const last = Math.max(millis, Date.parse(stored()?.last ?? start));
    spanEnd = Math.min(last, millis + (500 * Number(view.span) || Infinity));
  }
  const [from, to] = range();
  const step = Math.max(1, Date.parse(end) - millis);
  Object.assign(slider, { min: to - Math.ceil((to - from) / step) * step, max: to, step, ariaValueText: time(start) });
  if (!slider.matches(":active")) slider.valueAsNumber = millis;
  say("#time", time(start) + (band ? ` · ${band} band` : ""));
  const download = find("#fits", HTMLAnchorElement);
  if (fits) download.href = address("fits", { ...series(), start });
  else download.removeAttribute("href");
  find("#csv", HTMLAnchorElement).href = address("results.csv", { ...series(), from: iso(from), to: iso(to + 1) });
  find("#link", HTMLAnchorElement).href = linkTo({ ...view, at: start });
}

function renderStanding() {
  showStanding(standing, shown[0]?.result, Boolean(view.at));
}

/** Steps on through the archive, and goes live at its end. */
async function play() {
  const started = ++generation;
  playing = true;
  while (started === generation && (await fetchWindow(true).catch(() => false))) {
    await new Promise((resume) => setTimeout(resume, PLAY_MILLIS));
  }
  if (started === generation) change({ at: "" });
}

for (const key of CHOICES) {
  const field = /** @type {HTMLInputElement} */ (find(`#${key}`, HTMLElement));
  // Limits in one scale's units mean nothing in another's.
  field.onchange = () => change({ [key]: field.value, ...(key === "scale" && { low: "", high: "" }) });
}
find("#evidence-close", HTMLElement).onclick = () => {
  change({ alert: "" });
  loadEvidence();
};
slider.oninput = slider.onchange = () => change({ at: iso(slider.valueAsNumber) });
find("#live", HTMLElement).onclick = () => change({ at: "" });
find("#play", HTMLElement).onclick = () =>
  view.at && !playing ? play() : change({ at: shown[0]?.result.start ?? "" });
find("#previous", HTMLElement).onclick = () => shown[0] && change({ at: iso(Date.parse(shown[0].result.start) - 1) });
find("#next", HTMLElement).onclick = () => {
  [generation, playing] = [generation + 1, false];
  if (view.at) fetchWindow(true).catch(loadWindow);
};
["#link", "#evidence-link"].forEach(copyOnClick);
follow();
render();
