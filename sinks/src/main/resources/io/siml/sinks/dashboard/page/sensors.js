// The layout, coloured by one figure of each sensor, and the window's figures.
import { COOL, paintBar } from "./colours.js";
import { duration, find, make, number, say } from "./dom.js";
import { offer } from "./view.js";

const SVG = "http://www.w3.org/2000/svg";

paintBar(find("#sensor-bar", HTMLCanvasElement), COOL);

/**
 * @param {Shown | undefined} shown
 * @param {import("./view.js").View} view
 * @param {(row: number) => void} pick hears the sensor that was clicked
 */
export function showHealth(shown, view, pick) {
  const { result, layout = [] } = shown ?? {};
  const reasons = new Map(result?.flagged.map((row, i) => [row, result.flag_reasons[i]]));
  const failing = [...reasons.values()].some((reason) => reason !== "unused");
  say("#floor", number(result?.noise_floor));
  say("#sieve", result?.compact ? `${result.sieve ?? ""} compact` : number(result?.sieve, 4));
  const fill = result?.fill;
  say("#fill", fill === undefined ? "–" : `${Math.round(100 * fill)}%`).classList.toggle("bad", (fill ?? 1) < 0.9);
  say("#used", result ? `${result.sensors}/${result.sensors + reasons.size}` : "–").classList.toggle("bad", failing);

  /** @param {number} row */
  const label = (row) =>
    `Sensor ${row}${[undefined, "", String(row)].includes(layout[row]?.name) ? "" : ` (${layout[row].name})`}`;
  const notes = [...reasons].map(([row, reason]) => make("li", `${label(row)}: ${reason}`, reason));
  if (result && !failing) notes.unshift(make("li", "All sensors in use work", "well"));
  find("#flagged", HTMLElement).replaceChildren(...notes);

  offer(
    "sensor",
    layout.map((_, row) => String(row)),
    view.sensor,
    (row) => label(Number(row)),
  );
  const solution = result?.selfcal;
  const fit = solution && `${duration(solution.age_s)} ago, with a residual of ${number(solution.residual, 2)}`;
  say("#selfcal", solution ? `Solved on ${solution.sources?.slice(0, 4).join(", ") ?? "faint sources"}, ${fit}.` : "");

  const figure = /** @type {SensorFigure} */ (view.figure);
  const all = result?.[figure] ?? [];
  // Of two polarisations, the layout shows x.
  const values = layout.map((_, row) => all[(row * all.length) / layout.length] ?? NaN);
  const good = values.filter((value, row) => value > 0 && !reasons.has(row)).sort((a, b) => a - b);
  const phases = figure === "sensor_phase";
  const perDecade = figure === "sensor_gain" ? 20 : 10;
  const levels = phases ? values : values.map((value) => perDecade * Math.log10(value / good[good.length >> 1]));
  const spread = levels.filter((level, row) => Number.isFinite(level) && !reasons.has(row)).map(Math.abs);
  const [reach, unit] = [Math.ceil(Math.max(1, ...spread)), phases ? "°" : " dB"];
  const ends = spread.length ? [`−${reach}${unit}`, phases ? "0" : "median", `+${reach}${unit}`] : ["Not known"];
  find("#sensor-scale", HTMLElement).replaceChildren(...ends.map((text) => make("span", text)));

  const [xs, ys] = [layout.map((sensor) => sensor.east), layout.map((sensor) => sensor.north)];
  const width = Math.max(Math.max(...xs) - Math.min(...xs), Math.max(...ys) - Math.min(...ys)) || 1;
  const [middleX, middleY] = [xs, ys].map((along) => (Math.max(...along) + Math.min(...along)) / 2);
  const dots = layout.map(({ east, north }, row) => {
    const dot = document.createElementNS(SVG, "circle");
    dot.setAttribute("cx", String((200 * (east - middleX)) / width));
    dot.setAttribute("cy", String((200 * (middleY - north)) / width));
    dot.setAttribute("r", String(Math.min(8, 50 / Math.sqrt(layout.length))));
    if (reasons.has(row)) dot.setAttribute("class", `flagged ${reasons.get(row)}`);
    else dot.setAttribute("fill", `rgb(${COOL(0.5 + (levels[row] || 0) / (2 * reach)).slice(0, 3)})`);
    const figures = number(values[row]);
    dot.onclick = () => pick(row);
    dot.onpointerenter = () => say("#sensor-readout", `${label(row)}: ${reasons.get(row) ?? figures}`);
    return dot;
  });
  const plan = find("#sensors", SVGSVGElement);
  plan.replaceChildren(...dots);
  plan.onpointerleave = () => say("#sensor-readout", layout.length ? `${number(width)} m across, north up` : "");
  if (!plan.matches(":hover")) plan.dispatchEvent(new PointerEvent("pointerleave"));
}
