// The sources of a window: its fitted ones and the watched places, and what may make them mislead.
import { colourOf } from "./colours.js";
import { find, make, number } from "./dom.js";
import { describe } from "./geometry.js";

/**
 * Each has the colour of its light curve.
 * @param {Result | undefined} result
 */
export function sourcesOf(result) {
  const { sources, peaks = [], watched = [] } = result ?? {};
  // A window that was stored in format 2 has only its peaks.
  const found = sources ?? peaks.filter((peak) => peak.name || peak.track !== undefined);
  return [
    ...found.map((place) => ({
      place,
      watched: false,
      colour: place.track === undefined ? "#e9edf6" : colourOf(`track:${place.track}`),
    })),
    ...watched.map((place) => ({ place, watched: true, colour: colourOf(`watch:${place.name}`) })),
  ];
}

/** @param {Result | undefined} result */
export function showSources(result) {
  const rows = sourcesOf(result).map(({ place, watched, colour }) => {
    const name = make("td", `${watched ? "□" : "○"} ${place.name ?? "Source"}`);
    name.style.color = colour;
    const power =
      place.power === undefined ? number(place.value) : `${number(place.power)} ± ${number(place.power_error, 1)}`;
    const row = make("tr", "");
    const unit = place.x === undefined ? "°" : " m";
    const where = make("td", describe(place));
    if (place.position_error !== undefined)
      where.append(make("span", ` ± ${number(place.position_error, 1)}${unit}`, "note"));
    const amount = make("td", place.level_db === undefined ? power : `${place.level_db.toFixed(1)} dB`);
    const { I = NaN, ...polarised } = place.stokes ?? {};
    const shares = Object.entries(polarised).map(([letter, value]) => `${letter} ${Math.round((100 * value) / I)}%`);
    if (shares.length) amount.append(make("div", shares.join("  "), "note"));
    row.append(name, where, amount);
    return row;
  });
  for (const place of result?.subtracted ?? []) {
    const row = make("tr", "", "note");
    row.append(...[`− ${place.name}, taken out`, describe(place), number(place.power)].map((text) => make("td", text)));
    rows.push(row);
  }
  if (result?.sources?.length === 0) {
    const none = Object.assign(make("td", "No point source stands out", "note"), { colSpan: 3 });
    rows.unshift(make("tr", ""));
    rows[0].append(none);
  }
  find("#sources", HTMLElement).replaceChildren(...rows);
}

/** @param {Result | undefined} result */
export function showWarnings(result) {
  const texts = (result?.warnings ?? []).map(({ message, sensors }) =>
    sensors ? `${message} Sensors: ${sensors.join(", ")}.` : message,
  );
  const list = find("#cautions", HTMLElement);
  list.hidden = !texts.length;
  if (list.textContent !== texts.join("")) list.replaceChildren(...texts.map((text) => make("li", text)));
}
