// Axes in metres around a map of the near field.
import { number } from "./dom.js";

/** Round values between two. @type {(low: number, high: number) => number[]} */
function ticks(low, high) {
  const decade = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = ([1, 2, 5].find((size) => size * decade >= (high - low) / 6) ?? 10) * decade;
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {import("./zoom.js").Box} frame
 * @param {(place: Place) => number[]} screenOf
 */
export function drawAxes(pen, { left, top, width, height }, screenOf) {
  const [[x0, y0], [x1, y1]] = [screenOf({ x: 0, y: 0 }), screenOf({ x: 1, y: 1 })];
  Object.assign(pen, {
    fillStyle: "#97a2bb",
    strokeStyle: "#97a2bb",
    lineWidth: 1,
    font: "11px system-ui, sans-serif",
  });
  pen.strokeRect(left, top, width, height);
  for (const x of ticks((left - x0) / (x1 - x0), (left + width - x0) / (x1 - x0))) {
    pen.fillRect(x0 + x * (x1 - x0), top + height, 1, 4);
    pen.fillText(number(x), x0 + x * (x1 - x0), top + height + 13);
  }
  for (const y of ticks((top + height - y0) / (y1 - y0), (top - y0) / (y1 - y0))) {
    pen.fillRect(left - 4, y0 + y * (y1 - y0), 4, 1);
    pen.fillText(number(y), left - 15, y0 + y * (y1 - y0), 20);
  }
  pen.fillText("x across and y up, in metres", left + width / 2, top - 10);
}
