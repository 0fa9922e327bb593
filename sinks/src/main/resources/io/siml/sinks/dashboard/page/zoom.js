// Which part of a map is shown. Buttons, the keys + and -, Ctrl with the wheel and a double click zoom; dragging moves.
import { find } from "./dom.js";

const MOST = 32;

/** @typedef {{left: number, top: number, width: number, height: number}} Box */

export class Zoom {
  factor = 1;
  /** The middle of what is shown, from the map's top left and in shares of its size. */
  #middle = [0.5, 0.5];
  /** @type {Box} */
  #frame = { left: 0, top: 0, width: 1, height: 1 };
  #changed;

  /**
   * @param {HTMLElement} panel
   * @param {() => void} changed
   */
  constructor(panel, changed) {
    this.#changed = changed;
    const canvas = find(".map", HTMLCanvasElement, panel);
    /** @type {(event: MouseEvent) => number[]} */
    const offset = ({ offsetX, offsetY }) => [
      (offsetX - this.#frame.left) / this.#frame.width - 0.5,
      (offsetY - this.#frame.top) / this.#frame.height - 0.5,
    ];
    find(".zoom-in", HTMLElement, panel).onclick = () => this.#by(2);
    find(".zoom-out", HTMLElement, panel).onclick = () => this.#by(0.5);
    canvas.ondblclick = (event) => this.#by(2, offset(event));
    canvas.addEventListener("keydown", ({ key }) => "+-".includes(key) && this.#by(key === "+" ? 2 : 0.5));
    canvas.addEventListener("wheel", (event) => {
      // A plain wheel scrolls the page. A pinch on a touchpad comes with Ctrl.
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.#by(Math.exp(-Math.sign(event.deltaY) / 4), offset(event));
    });
    canvas.addEventListener("pointermove", ({ buttons, movementX, movementY }) => {
      const { width, height } = this.#frame;
      if (buttons) this.#moveBy([-movementX / width / this.factor, -movementY / height / this.factor]);
    });
  }

  /** Where the whole map lies, if this frame shows the chosen part. @param {Box} frame */
  boxIn(frame) {
    this.#frame = frame;
    const [width, height] = [frame.width * this.factor, frame.height * this.factor];
    const left = frame.left + frame.width / 2 - this.#middle[0] * width;
    return { left, top: frame.top + frame.height / 2 - this.#middle[1] * height, width, height };
  }

  /** The place at this offset from the frame's middle stays where it is. @param {number} step */
  #by(step, offset = [0, 0]) {
    const before = this.factor;
    this.factor = Math.max(1, Math.min(MOST, before * step));
    this.#moveBy(offset.map((share) => share / before - share / this.factor));
  }

  /** @param {number[]} shift */
  #moveBy(shift) {
    const half = 0.5 / this.factor;
    this.#middle = this.#middle.map((at, axis) => Math.max(half, Math.min(1 - half, at + shift[axis])));
    this.#changed();
  }
}
