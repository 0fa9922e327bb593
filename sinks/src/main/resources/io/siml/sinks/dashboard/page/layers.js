// The maps that a window has: its own, those of further Stokes parameters, and the significance of changes.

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
export const nameOf = (layer) => ({ I: "Intensity", significance: "Significance, σ" })[layer] ?? `Stokes ${layer}`;
