// An array's power over frequency: in one window, and as a waterfall over time.
import { HEAT, paintBar } from "./colours.js";
import { find, frequency, make, number, say, time } from "./dom.js";
import { Plot } from "./plots.js";
import { levelsOf } from "./raster.js";
import { offer } from "./view.js";

/** A source without a name is followed within this distance, in direction cosines or metres. */
const RADIUS = 0.04;

export class Spectrum {
  /** @type {Waterfall | undefined} */
  #data;
  #canvas = find("#waterfall", HTMLCanvasElement);
  #plot;

  /** @param {(frequency: string, millis?: number) => void} pick hears the channel and the time that were clicked */
  constructor(pick) {
    const nearest = (/** @type {number} */ x) =>
      [...(this.#data?.frequencies ?? [])].sort((a, b) => Math.abs(this.#x(a) - x) - Math.abs(this.#x(b) - x))[0];
    this.#plot = new Plot("spectrum", { xLabel: "at", pick: (x) => pick(nearest(x)) });
    paintBar(find("#waterfall-bar", HTMLCanvasElement), HEAT);
    this.#canvas.onclick = (event) => {
      const cell = this.#cellAt(event);
      if (cell) pick(cell.hertz, cell.millis);
    };
    this.#canvas.onpointermove = (event) => {
      const cell = this.#cellAt(event);
      const when = cell && time(new Date(cell.millis).toISOString());
      say("#waterfall-readout", cell ? `${frequency(Number(cell.hertz))} · ${when} · ${number(cell.value)}` : "");
    };
  }

  #unit() {
    return frequency(Number(this.#data?.frequencies.at(-1))).split(" ")[1];
  }

  /** @param {string} hertz */
  #x(hertz) {
    return Number(hertz) / 1000 ** ["Hz", "kHz", "MHz", "GHz"].indexOf(this.#unit());
  }

  /** @param {MouseEvent} event */
  #cellAt({ offsetX, offsetY }) {
    if (!this.#data?.rows.length) return undefined;
    const { frequencies, rows, fromMillis, stepMillis } = this.#data;
    /** @type {(share: number, count: number) => number} */
    const index = (share, count) => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    const row = index(1 - offsetY / this.#canvas.clientHeight, rows.length);
    const step = index(offsetX / this.#canvas.clientWidth, rows[0].length);
    return { hertz: frequencies[row], millis: fromMillis + step * stepMillis, value: rows[row][step] };
  }

  /**
   * Offers the curves of this window's places, and keeps the chosen one.
   * @type {(result: Result | undefined, chosen: string) => void}
   */
  offer = (result, chosen) => {
    const labels = new Map(Object.entries({ total: "All power", floor: "Noise floor" }));
    if (!labels.has(chosen)) labels.set(chosen, find("#curve", HTMLSelectElement).selectedOptions[0]?.text ?? chosen);
    result?.watched?.forEach(({ name }) => labels.set(`watch:${name}`, `□ ${name}`));
    for (const { name, l, m, x, y, az, el } of result?.sources ?? []) {
      const place =
        az === undefined ? `x ${x?.toFixed(1)} y ${y?.toFixed(1)}` : `az ${az.toFixed(0)}° el ${el?.toFixed(0)}°`;
      const near = `near:${(l ?? x)?.toFixed(2)},${(m ?? y)?.toFixed(2)},${RADIUS}`;
      labels.set(name ? `name:${name}` : near, `○ ${name ?? place}`);
    }
    // A menu that is in use must not change under the pointer.
    if (!find("#curve", HTMLElement).matches(":focus"))
      offer("curve", [...labels.keys()], chosen, (key) => `${labels.get(key)}`);
  };

  /**
   * @param {Waterfall | undefined} data
   * @param {string} chosen the frequency that the map shows
   * @param {number} millis and its time
   */
  show(data, chosen, millis) {
    this.#data = data;
    find("#spectra", HTMLElement).hidden = !data || data.frequencies.length < 2;
    if (!data || data.frequencies.length < 2) return;
    const { frequencies, rows, fromMillis, stepMillis } = data;
    const step = Math.floor((millis - fromMillis) / stepMillis);
    const xs = frequencies.map((hertz) => this.#x(hertz));
    // In the newest window, some channels may be a moment behind.
    const values = rows.map((row) => row[step] ?? row[step - 1] ?? null);
    const line = { label: "power", colour: "#f9b233", values, dots: xs.length < 40 };
    this.#plot.draw(xs, [line], [xs[0], xs[xs.length - 1]], this.#x(chosen));
    say("#spectrum-unit", this.#unit());

    const { levelOf, valueAt } = levelsOf(
      rows.flat().map((value) => value || NaN),
      { kind: "log", low: NaN, high: NaN },
    );
    const dots = [...rows]
      .reverse()
      .flatMap((row) => row.flatMap((value) => (value === null ? [0, 0, 0, 0] : HEAT(levelOf(value)))));
    Object.assign(this.#canvas, { width: rows[0].length, height: rows.length });
    this.#canvas.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(dots), rows[0].length), 0, 0);
    /** @type {(selector: string, texts: string[]) => void} */
    const label = (selector, texts) =>
      find(selector, HTMLElement).replaceChildren(...texts.map((text) => make("span", text)));
    label(
      "#waterfall-hertz",
      [frequencies[rows.length - 1], frequencies[0]].map((hertz) => frequency(Number(hertz))),
    );
    label(
      "#waterfall-times",
      [0, rows[0].length].map((k) => new Date(fromMillis + k * stepMillis).toISOString().slice(11, 19)),
    );
    label(
      "#waterfall-scale",
      [0, 1].map((level) => number(valueAt(level))),
    );
  }
}
