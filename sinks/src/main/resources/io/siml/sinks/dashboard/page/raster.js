// A map's values as colours.
import { HEAT } from "./colours.js";

/** The logarithmic scale spans at most this ratio. Fainter and negative pixels get its lowest colour. */
const LOG_RANGE = 1000;

/** @param {SkyMap} map */
export function valuesOf(map) {
  const text = atob(map.values);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float32Array(bytes.buffer);
}

/** @param {Iterable<number>} values */
export function rangeOf(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return { low, high };
}

/**
 * A scale in decibels takes its limits, and gives its values, in decibels.
 * @param {Iterable<number>} values
 * @param {Scale} scale
 * @returns {{levelOf: (value: number) => number, valueAt: (level: number) => number}} with levels from 0 to 1
 */
export function levelsOf(values, { kind, ...limits }) {
  const own = rangeOf(values);
  /** @type {(limit: number, otherwise: number) => number} */
  const given = (limit, otherwise) => (Number.isNaN(limit) ? otherwise : kind === "db" ? 10 ** (limit / 10) : limit);
  const high = given(limits.high, own.high);
  const log = kind !== "linear" && high > 0;
  const least = log ? Math.max(own.low, high / LOG_RANGE) : own.low;
  const low = log && !(given(limits.low, least) > 0) ? least : given(limits.low, least);
  const spread = log ? Math.log(high / low) : high - low;
  return {
    levelOf: (value) => (log ? Math.log(value / low) : value - low) / spread,
    valueAt: (level) => inUnits(log ? low * Math.exp(level * spread) : low + level * spread, kind),
  };
}

/** @type {(value: number, kind: string) => number} */
export const inUnits = (value, kind) => (kind === "db" ? 10 * Math.log10(value) : value);

/**
 * @param {{columns: number, rows: number}} map
 * @param {Float32Array} values
 * @param {(value: number) => number} levelOf
 * @param {boolean} [veil] whether what lies beneath shows through where the map is faint
 */
export function rasterise({ columns, rows }, values, levelOf, veil) {
  const dots = new ImageData(columns, rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const value = nearest(values, row, column, columns);
      if (Number.isNaN(value)) continue;
      const at = 4 * ((rows - 1 - row) * columns + column);
      dots.data.set(HEAT(levelOf(value)), at);
      if (veil) dots.data[at + 3] = Math.min(210, 480 * (levelOf(value) - 0.25));
    }
  }
  const image = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  image.getContext("2d")?.putImageData(dots, 0, 0);
  return image;
}

/**
 * A pixel just past the horizon borrows from its neighbour, so that the horizon can be drawn as a clean circle.
 * @type {(values: Float32Array, row: number, column: number, columns: number) => number}
 */
function nearest(values, row, column, columns) {
  const own = values[row * columns + column];
  if (!Number.isNaN(own)) return own;
  const inward = Math.sign(columns / 2 - row) * columns + Math.sign(columns / 2 - column);
  return values[row * columns + column + inward] ?? NaN;
}
