// Plots over time, and of the window that is shown.
import { colourOf } from "./colours.js";
import { find, number } from "./dom.js";

const ACCENT = "#f9b233";
const HEIGHT = 148;
const AXIS = {
  stroke: "#97a2bb",
  font: "11px system-ui, sans-serif",
  grid: { stroke: "#1f2739", width: 1 },
  ticks: { show: false },
};

/** @typedef {{label: string, colour: string, values: (number | null)[], dots?: boolean}} Line */
/** @typedef {{log?: boolean, fromZero?: boolean, xLabel?: string, pick?: (x: number) => void}} Kind */

export class Plot {
  /** @type {InstanceType<typeof uPlot> | undefined} */
  #chart;
  #shape = "";
  /** @type {[number, number]} */
  #range = [0, 1];
  /** Where a vertical line marks the window or the sieve. @type {number | undefined} */
  #mark;
  /** uPlot's axes fail far from 1, so it is given the values in this power of ten. */
  #unit = 1;
  #element;
  #kind;

  /**
   * @param {string} name
   * @param {Kind} kind time runs along x unless that has a label
   */
  constructor(name, kind) {
    this.#element = find(`#plot-${name}`, HTMLElement);
    this.#kind = kind;
    new ResizeObserver(() => this.#chart?.setSize(this.#size())).observe(this.#element);
  }

  /** @type {(xs: number[], lines: Line[], range: [number, number], mark?: number) => void} */
  draw = (xs, lines, range, mark) => {
    const shape = JSON.stringify(xs.length ? lines.map((line) => line.colour) : []);
    [this.#range, this.#mark] = [range, mark];
    if (shape !== this.#shape) {
      this.#chart?.destroy();
      this.#chart = shape === "[]" ? undefined : this.#create(lines);
      this.#shape = shape;
    }
    const labels = [...this.#element.querySelectorAll(".u-label")].slice(1);
    labels.forEach((label, i) => (label.textContent = lines[i].label));
    const largest = Math.max(0, ...lines.map((line) => Math.max(...line.values.map((y) => Math.abs(y ?? 0)))));
    this.#unit = 10 ** Math.floor(Math.log10(largest || 1));
    this.#chart?.setData([xs, ...lines.map((line) => line.values.map((y) => y && y / this.#unit))]);
  };

  /** @param {boolean} hidden */
  conceal(hidden) {
    this.#element.parentElement?.toggleAttribute("hidden", hidden);
  }

  #size() {
    return { width: this.#element.clientWidth, height: HEIGHT };
  }

  /** @param {Line[]} lines */
  #create(lines) {
    const { log, fromZero, xLabel, pick } = this.#kind;
    /** @type {(_: unknown, x: number | null) => string} */
    const legend = (_, x) => (x === null ? "–" : xLabel ? number(x, 7) : new Date(x).toISOString().slice(11, 19));
    /** @type {(_: unknown, low: number, high: number) => [number | null, number | null]} */
    const padded = (_, low, high) => uPlot.rangeNum(fromZero ? Math.min(0, low) : low, high, 0.15, true);
    const chart = new uPlot(
      {
        ...this.#size(),
        ms: 1,
        tzDate: (millis) => uPlot.tzDate(new Date(millis), "Etc/UTC"),
        cursor: { y: false, drag: { x: false } },
        padding: [10, 26, 0, 0],
        scales: { x: { time: !xLabel, range: () => this.#range }, y: log ? { distr: 3 } : { range: padded } },
        axes: [
          { ...AXIS, size: 24, space: xLabel && !pick ? 40 : 75, values: (_, xs) => xs.map((x) => this.#tick(x)) },
          {
            ...AXIS,
            grid: { ...AXIS.grid, show: !log },
            size: 50,
            space: 24,
            values: (_, ys) => ys.map((y) => (y === null ? "" : number(y * this.#unit, 4))),
          },
        ],
        series: [
          { label: xLabel ?? "UTC", value: legend },
          ...lines.map(({ label, colour, dots }) => ({
            label,
            stroke: colour,
            width: 1.5,
            points: { show: dots, size: 3, space: 24, fill: colour },
            value: /** @type {(_: unknown, y: number | null) => string} */ (_, y) => number(y && y * this.#unit, 4),
          })),
        ],
        hooks: { draw: [(drawn) => this.#drawMark(drawn)] },
      },
      [[], ...lines.map(() => [])],
      this.#element,
    );
    chart.over.onclick = (event) => pick?.(chart.posToVal(event.offsetX, "x"));
    return chart;
  }

  /** @param {number} x */
  #tick(x) {
    if (this.#kind.xLabel) return Number.isInteger(x) || this.#kind.pick ? number(x, 7) : "";
    const span = this.#range[1] - this.#range[0];
    const iso = new Date(x).toISOString().replace("T", " ");
    return span > 2 * 864e5 ? iso.slice(5, span > 20 * 864e5 ? 10 : 16) : iso.slice(11, span > 6e5 ? 16 : 19);
  }

  /** @param {InstanceType<typeof uPlot>} chart */
  #drawMark({ ctx, bbox, valToPos }) {
    if (this.#mark === undefined) return;
    ctx.save();
    ctx.fillStyle = "#ffffff70";
    ctx.fillRect(valToPos(this.#mark, "x", true), bbox.top, devicePixelRatio, bbox.height);
    ctx.restore();
  }
}

export class Plots {
  #power;
  #figures;
  #ofSensor;
  #profiled = "";
  #eigenvalues = new Plot("eigenvalues", { log: true, xLabel: "rank" });
  #bic = new Plot("bic", { log: true, xLabel: "M" });

  /** @param {(millis: number) => void} pick hears the time that was clicked */
  constructor(pick) {
    this.#power = new Plot("power", { fromZero: true, pick });
    this.#ofSensor = /** @type {const} */ (["sensor_floor", "sensor_power", "sensor_gain", "sensor_phase"]).map(
      (figure) => ({ figure, plot: new Plot(figure, { pick }) }),
    );
    this.#figures = Object.entries({ noise_floor: "floor", sieve: "M", fill: "fill" }).map(([curve, label]) => ({
      curve,
      label,
      plot: new Plot(curve, { fromZero: curve !== "noise_floor", pick }),
    }));
  }

  /** @type {(trends: Trends, range: [number, number], mark?: number) => void} */
  showTrends = ({ curves, places, stepMillis }, range, mark) => {
    /** @param {string} curve */
    const height = (curve) => Math.max(...curves[curve].map((point) => point.high));
    const all = Object.keys(curves).filter((curve) => curve.includes(":"));
    const faint = Math.max(...all.map(height)) / 20;
    // A faint track of a window or two is a side lobe.
    const sources = all.filter((curve) => !(curve in places) || curves[curve].length > 2 || height(curve) > faint);
    const power = align(
      sources.map((curve) => curves[curve]),
      stepMillis,
    );
    const lines = sources.map((curve, i) => ({
      label: places[curve] ?? curve.slice("watch:".length),
      colour: colourOf(curve),
      values: power.columns[i].map((point) => point?.high ?? null),
      dots: curves[curve].length < 3 || undefined,
    }));
    this.#power.draw(power.xs, lines, range, mark);
    for (const { curve, label, plot } of this.#figures) {
      const { xs, columns } = align([curves[curve] ?? []], stepMillis);
      /** @type {(part: "low" | "mean" | "high", label: string, colour: string) => Line} */
      const line = (part, label, colour) => ({
        label,
        colour,
        values: columns[0].map((point) => point?.[part] ?? null),
      });
      const thinned = columns[0].some((point) => point && point.low < point.high);
      const extremes = thinned ? [line("low", "min", "#7a5c25"), line("high", "max", "#7a5c25")] : [];
      plot.draw(xs, [...extremes, line("mean", label, ACCENT)], range, mark);
    }
  };

  /** @type {(points: SensorPoint[], range: [number, number], mark?: number) => void} */
  showSensor = (points, range, mark) => {
    for (const { figure, plot } of this.#ofSensor) {
      const count = Math.max(0, ...points.map((point) => point[figure].length));
      const lines = (count === 2 ? ["x", "y"] : ["value"]).slice(0, count).map((label, p) => ({
        label,
        colour: [ACCENT, "#5cc8ff"][p],
        values: points.map((point) => point[figure][p] ?? null),
      }));
      plot.draw(count ? points.map((point) => point.millis) : [], lines, range, mark);
      plot.conceal(count === 0 && figure !== "sensor_floor");
    }
  };

  /** @param {Result | undefined} result */
  showWindow(result) {
    // A window that tracked the tail has no profiles, so those of its channel's last full solve stay.
    const series = [result?.array, result?.frequency_hz, result?.method].join();
    if (result?.eigensolver === "warm" && !result.eigenvalues && series === this.#profiled) return;
    this.#profiled = series;
    const { eigenvalues = [], bic = [], sieve } = result ?? {};
    const least = Math.min(...bic);
    /** @type {[Plot, string, (number | null)[]][]} */
    const profiles = [
      [this.#eigenvalues, "λ", eigenvalues.map((value) => (value > 1e-12 * eigenvalues[0] ? value : null))],
      [this.#bic, "1 + ΔBIC", bic.map((value) => 1 + value - least)],
    ];
    for (const [plot, label, values] of profiles) {
      plot.draw(
        values.map((_, i) => i + 1),
        [{ label, colour: "#5cc8ff", values }],
        [0, values.length + 1],
        sieve,
      );
    }
  }
}

/**
 * Puts curves on common times, with an empty point in each pause so that no line is drawn across it.
 * @param {Trends["curves"][string][]} curves
 * @param {number} stepMillis
 */
function align(curves, stepMillis) {
  /** @type {Map<number, number>} */
  const times = new Map();
  curves.flat().forEach(({ millis }) => times.set(Math.floor(millis / stepMillis), millis));
  const sorted = [...times.values()].sort((a, b) => a - b);
  const gaps = sorted.slice(1).map((x, i) => x - sorted[i]);
  const usual = [...gaps].sort((a, b) => a - b)[gaps.length >> 1];
  const xs = sorted.flatMap((x, i) => (gaps[i] > 3 * usual ? [x, x + 2 * usual] : [x]));
  const columns = curves.map((curve) => {
    const byStep = new Map(curve.map((point) => [Math.floor(point.millis / stepMillis), point]));
    return xs.map((x) => byStep.get(Math.floor(x / stepMillis)));
  });
  return { xs, columns };
}
