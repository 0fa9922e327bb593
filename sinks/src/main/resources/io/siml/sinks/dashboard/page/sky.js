// One map, with its horizon, compass, sources, colour bar and pointer.
import { drawAxes } from "./axes.js";
import { HEAT, paintBar } from "./colours.js";
import { find, make, number } from "./dom.js";
import { describe, geometryOf } from "./geometry.js";
import { inUnits, levelsOf, rasterise, valuesOf } from "./raster.js";
import { sourcesOf } from "./sources.js";
import { Zoom } from "./zoom.js";

/** Room for the compass, in CSS pixels. */
const MARGIN = 24;
const HINT = "Point at the map for its direction and value";

/** @type {SkyMap} */
const EMPTY_SKY = { columns: 128, rows: 128, values: "", sky: { extent: 1, az: 180, el: 90 } };

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * @typedef {object} Look
 * @property {Scale} scale
 * @property {HTMLImageElement} [photo] of the map's field
 * @property {string} [title] in place of the method
 * @property {string} [absent] why there is no map
 * @property {Place} [mark] a place to ring, in place of the sources
 */

export class SkyPanel {
  /** @type {Shown | undefined} */
  #shown;
  /** @type {HTMLCanvasElement | undefined} */
  #image;
  /** The pointer's column and row. @type {number[] | undefined} */
  #cursor;
  #map = EMPTY_SKY;
  #geometry = geometryOf(EMPTY_SKY);
  /** @type {Float32Array} */
  #values = new Float32Array();
  /** Where the whole map lies on the canvas, and what is shown of it. */
  #box = { left: 0, top: 0, width: 1, height: 1 };
  #frame = this.#box;
  /** @type {Look} */
  #look = { scale: { kind: "linear", low: NaN, high: NaN } };
  #canvas;
  #zoom;

  /** @param {HTMLElement} parent */
  constructor(parent) {
    const copy = document.importNode(find("#map-panel", HTMLTemplateElement).content, true);
    this.element = parent.appendChild(find("figure", HTMLElement, copy));
    const canvas = (this.#canvas = find(".map", HTMLCanvasElement, this.element));
    paintBar(find(".bar", HTMLCanvasElement, this.element), HEAT);
    this.#zoom = new Zoom(this.element, () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(canvas);
    canvas.onpointermove = canvas.onpointerdown = (event) => {
      const { left, top, width, height } = this.#box;
      const [across, down] = [(event.offsetX - left) / width, (event.offsetY - top) / height];
      this.#point([across * this.#map.columns - 0.5, (1 - down) * this.#map.rows - 0.5]);
    };
    canvas.onpointerleave = (event) => event.pointerType === "mouse" && this.#point(undefined);
    canvas.onblur = () => this.#point(undefined);
    canvas.onkeydown = (event) => {
      const sizes = [this.#map.columns, this.#map.rows];
      const move = ARROWS[event.key]?.map((sign) => sign * (event.shiftKey ? 10 : 1));
      if (!move) return;
      event.preventDefault();
      const from = this.#cursor ?? sizes.map((size) => Math.floor(size / 2));
      this.#point(from.map((at, axis) => Math.max(0, Math.min(sizes[axis] - 1, Math.round(at) + move[axis]))));
    };
  }

  /**
   * @param {Shown | undefined} shown
   * @param {Look} look
   * @param {Float32Array} [values] in place of the map's own
   */
  show(shown, look, values) {
    this.#look = look;
    this.#shown = shown;
    this.#map = shown?.map ?? this.#map;
    this.#geometry = geometryOf(this.#map);
    this.#values = values ?? (shown?.map ? valuesOf(shown.map) : new Float32Array());
    const { levelOf, valueAt } = levelsOf(this.#values, look.scale);
    this.#image = shown?.map && rasterise(shown.map, this.#values, levelOf, Boolean(look.photo));
    const ticks = [0, 0.25, 0.5, 0.75, 1].map((level) => make("span", this.#text(valueAt(level))));
    find(".ticks", HTMLElement, this.element).replaceChildren(...ticks);
    find(".method", HTMLElement, this.element).textContent = look.title ?? shown?.result.method ?? "";
    find(".empty", HTMLElement, this.element).textContent = this.#image ? "" : whyEmpty(shown, look.absent);
    this.#draw();
  }

  /** @param {number} value in the scale's units */
  #text(value) {
    return this.#look.scale.kind === "db" && Number.isFinite(value) ? `${value.toFixed(1)} dB` : number(value);
  }

  /** @param {number[] | undefined} cursor */
  #point(cursor) {
    this.#cursor = cursor;
    this.#draw();
  }

  #draw() {
    const canvas = this.#canvas;
    const pen = canvas.getContext("2d");
    const side = canvas.clientWidth - 2 * MARGIN;
    if (!pen || side <= 0) return;
    const [width, height] = [Math.min(1, 1 / this.#geometry.aspect) * side, Math.min(1, this.#geometry.aspect) * side];
    const frame = { left: MARGIN + (side - width) / 2, top: MARGIN + (side - height) / 2, width, height };
    [this.#frame, this.#box] = [frame, this.#zoom.boxIn(frame)];
    canvas.classList.toggle("zoomed", this.#zoom.factor > 1);
    canvas.width = canvas.height = Math.round(canvas.clientWidth * devicePixelRatio);
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { font: "12px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
    pen.save();
    pen.beginPath();
    // An even number of pixels ends half a pixel short of the horizon on two sides.
    const slack = Math.min(MARGIN / 2, width / this.#map.columns);
    pen.rect(frame.left - slack, frame.top - slack, width + 2 * slack, height + 2 * slack);
    pen.clip();
    if (this.#map.sky?.el === 90) pen.clip(this.#line(361, (az) => ({ az, el: 0 })));
    pen.imageSmoothingQuality = "high";
    for (const image of [this.#look.photo, this.#image]) {
      if (image) pen.drawImage(image, this.#box.left, this.#box.top, this.#box.width, this.#box.height);
    }
    if (!this.#map.plane) this.#drawGraticule(pen);
    pen.restore();
    this.#drawLabels(pen);
    this.#drawSources(pen);
    this.#drawCursor(pen);
  }

  /** @type {(pixel: number[]) => [number, number]} */
  #screen = ([column, row]) => [
    this.#box.left + ((column + 0.5) / this.#map.columns) * this.#box.width,
    this.#box.top + (1 - (row + 0.5) / this.#map.rows) * this.#box.height,
  ];

  /** Where a place is on the screen, if it is on the map or at its edge. @param {Place} place */
  #locate(place) {
    const pixel = this.#geometry.pixelOf(place);
    const [x, y] = pixel ? this.#screen(pixel) : [NaN, NaN];
    const { left, top, width, height } = this.#frame;
    const slack = width / this.#map.columns;
    const inside =
      Math.abs(x - left - width / 2) < width / 2 + slack && Math.abs(y - top - height / 2) < height / 2 + slack;
    return inside ? [x, y] : undefined;
  }

  /** @type {(steps: number, placeOf: (step: number) => Place) => Path2D} */
  #line = (steps, placeOf) => {
    const path = new Path2D();
    let joined = false;
    for (let step = 0; step < steps; step++) {
      const pixel = this.#geometry.pixelOf(placeOf(step));
      if (pixel) path[joined ? "lineTo" : "moveTo"](...this.#screen(pixel));
      joined = pixel !== undefined;
    }
    return path;
  };

  /** @param {CanvasRenderingContext2D} pen */
  #drawGraticule(pen) {
    pen.strokeStyle = "#ffffff24";
    for (const el of [-60, -30, 30, 60]) pen.stroke(this.#line(361, (az) => ({ az, el })));
    for (let az = 0; az < 360; az += 45) pen.stroke(this.#line(171, (step) => ({ az, el: step - 85 })));
    Object.assign(pen, { strokeStyle: "#97a2bb", lineWidth: 2 });
    pen.stroke(this.#line(361, (az) => ({ az, el: 0 })));
  }

  /** @param {CanvasRenderingContext2D} pen */
  #drawLabels(pen) {
    const { width } = this.#box;
    const { plane, sky } = this.#map;
    pen.fillStyle = "#97a2bb";
    if (plane) {
      drawAxes(pen, this.#frame, (place) => this.#screen(this.#geometry.pixelOf(place) ?? []));
      return;
    }
    for (const el of [30, 60]) {
      const at = this.#locate({ az: sky && sky.el < 90 ? sky.az : 225, el });
      if (at) pen.fillText(`${el}°`, at[0] + 12, at[1] - 7);
    }
    pen.fillStyle = "#e9edf6";
    [..."NESW"].forEach((letter, quarter) => {
      const turn = (quarter * Math.PI) / 2;
      const horizon = this.#locate({ az: 90 * quarter, el: 0 });
      if (sky?.el === 90 && this.#zoom.factor === 1) {
        const reach = (width / 2) * Math.min(1, 1 / sky.extent) + 12;
        const [x, y] = this.#locate({ az: 0, el: 90 }) ?? [0, 0];
        pen.fillText(letter, x - reach * Math.sin(turn), y - reach * Math.cos(turn));
      } else if (horizon) {
        pen.fillText(letter, horizon[0], horizon[1] + 12);
      }
    });
  }

  /** Rings in the colours of the light curves, and squares for watched places. @param {CanvasRenderingContext2D} pen */
  #drawSources(pen) {
    Object.assign(pen, { lineWidth: 1.5, shadowColor: "#000", shadowBlur: 3 });
    const { mark } = this.#look;
    const ringed = mark ? [{ place: mark, watched: false, colour: "#5cc8ff" }] : sourcesOf(this.#shown?.result);
    for (const { place, watched: square, colour } of this.#image ? ringed : []) {
      const at = this.#locate(place);
      if (!at) continue;
      pen.strokeStyle = pen.fillStyle = colour;
      pen.beginPath();
      if (square) pen.rect(at[0] - 16, at[1] - 16, 32, 32);
      else pen.arc(at[0], at[1], 13, 0, 2 * Math.PI);
      pen.stroke();
      const half = Math.min(80, pen.measureText(place.name ?? "").width / 2);
      const x = Math.max(half, Math.min(this.#canvas.clientWidth - half, at[0]));
      pen.fillText(place.name ?? "", x, at[1] + (square ? 26 : -24), 160);
    }
  }

  /** @param {CanvasRenderingContext2D} pen */
  #drawCursor(pen) {
    const [column, row] = this.#cursor ?? [-1, -1];
    const [i, j] = [Math.round(column), Math.round(row)];
    const value = i >= 0 && i < this.#map.columns ? this.#values[j * this.#map.columns + i] : NaN;
    const place = Number.isFinite(value) ? this.#geometry.placeAt(column, row) : undefined;
    const readout = find(".readout", HTMLElement, this.element);
    const text = place ? `${describe(place)}   value ${this.#text(inUnits(value, this.#look.scale.kind))}` : HINT;
    if (readout.textContent !== text) readout.textContent = text;
    readout.classList.toggle("note", !place);
    if (!place) return;
    const [x, y] = this.#screen([column, row]);
    pen.strokeStyle = "#fff";
    pen.stroke(new Path2D(`M${x - 9} ${y}h6m6 0h6M${x} ${y - 9}v6m0 6v6`));
  }
}

/** @param {Shown | undefined} shown */
function whyEmpty(shown, absent = "This window's map is not in the archive.") {
  if (!shown) return "No data yet. The first map appears here as soon as its window closes.";
  return shown.result.problem ? `No map: ${shown.result.problem}.` : absent;
}
