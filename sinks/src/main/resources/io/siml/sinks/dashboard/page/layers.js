// The maps that a window has: its own, those of further Stokes parameters, and the significance of changes.
import { rangeOf, valuesOf } from "./raster.js";

/** @type {Scale} */
export const SIGMAS = { kind: "linear", low: 0, high: 10 };
export const NOTHING_STANDS_OUT = "Nothing stands out here, or the background is still being learnt.";

/**
 * @param {Shown | undefined} shown
 * @returns {Map<string, SkyMap | undefined>}
 */
export function layersOf(shown) {
  const names = (shown?.result.stokes ?? []).filter((name) => name !== "I");
  const polarised = names.map((name, i) => /** @type {const} */ ([name, shown?.polarised?.[i]]));
  return new Map([["I", shown?.map], ...polarised, ["significance", shown?.significance]]);
}

/** @type {(layer: string) => string} */
export const nameOf = (layer) =>
  ({ I: "Intensity", significance: "Significance, σ" })[layer] ?? `Stokes ${layer}, instrumental`;

/**
 * Q, U and V have a sign, so their own range has 0 in its middle.
 * @type {(layer: string, map: SkyMap | undefined, scale: Scale) => {scale: Scale, absent?: string}}
 */
export function lookOf(layer, map, scale) {
  if (layer === "significance") return { scale: SIGMAS, absent: NOTHING_STANDS_OUT };
  if (layer === "I" || !map || scale.kind !== "linear") return { scale };
  const { high } = rangeOf(valuesOf(map).map(Math.abs));
  const [from, to] = [Number.isNaN(scale.low) ? -high : scale.low, Number.isNaN(scale.high) ? high : scale.high];
  return { scale: { ...scale, low: from, high: to } };
}
