// The list of alerts: open ones first, and then the newest.
import { find, frequency, make, say, time } from "./dom.js";
import { post } from "./server.js";

const KEPT = 100;
/** A job that goes back to its checkpoint clears later alerts with these words, and may then raise them again. */
const ABANDONED = "The job has restarted.";

/** @param {Alert} alert */
export function whereAndWhen({ array, frequency_hz, low_hz = frequency_hz, high_hz = low_hz, raised }) {
  const band = [...new Set([low_hz, high_hz])].map((hertz) => hertz && frequency(hertz)).join(" to ");
  return [array, band, time(raised)].filter(Boolean).join(" · ");
}

export class AlertList {
  /** @type {Map<string, Alert>} */
  #alerts = new Map();
  #pick;

  /** @param {(alert: Alert) => void} pick hears the alert that was clicked */
  constructor(pick) {
    this.#pick = pick;
    this.add([]);
  }

  /**
   * What has cleared stays cleared, in whichever order the news comes.
   * @param {Alert[]} news
   */
  add(news) {
    const before = JSON.stringify([...this.#alerts.values()]);
    for (const alert of news) {
      const known = this.#alerts.get(alert.id);
      const latest = known?.cleared && known.cleared_message !== ABANDONED ? known : alert;
      this.#alerts.set(alert.id, { ...latest, acknowledged: alert.acknowledged ?? known?.acknowledged });
    }
    const sorted = [...this.#alerts.values()]
      .sort((a, b) => Number(!!a.cleared) - Number(!!b.cleared) || Date.parse(b.raised) - Date.parse(a.raised))
      .slice(0, KEPT);
    this.#alerts = new Map(sorted.map((alert) => [alert.id, alert]));
    if (sorted.length && JSON.stringify(sorted) === before) return;
    const open = sorted.filter((alert) => !alert.cleared);
    const unseen = open.filter((alert) => !alert.acknowledged).length;
    say("#alert-count", open.length ? `${open.length} open` : "None open").classList.toggle("bad", unseen > 0);
    document.title = `${unseen ? `(${unseen}) ` : ""}SiML Stream`;
    const items = sorted.map((alert) => this.#item(alert));
    const nothing = make(
      "li",
      "New sources, interference, jumps of the noise, failing sensors and silences appear here once they are certain.",
      "note",
    );
    find("#alerts", HTMLElement).replaceChildren(...(items.length ? items : [nothing]));
  }

  /** @param {Alert} alert */
  #item(alert) {
    const button = make("button", "");
    button.append(make("span", alert.message), make("span", whereAndWhen(alert), "note"));
    if (alert.cleared)
      button.append(make("span", `Cleared ${alert.cleared.slice(11, 19)}. ${alert.cleared_message}`, "note"));
    button.onclick = () => this.#pick(alert);
    const item = make("li", "", alert.cleared ? alert.kind : `${alert.kind} open`);
    const seen = make("button", alert.acknowledged ? "✓" : "Acknowledge", "acknowledge");
    // A page that frames this one could lure a click.
    const disabled = Boolean(alert.acknowledged) || window.top !== window;
    Object.assign(seen, { disabled, title: time(alert.acknowledged ?? "") });
    seen.onclick = () =>
      post("alerts/acknowledge", { id: alert.id }).then(
        (stored) => this.add([stored]),
        (error) => Object.assign(seen, { textContent: "Try again", title: error.message }),
      );
    item.classList.toggle("seen", Boolean(alert.acknowledged));
    item.append(button, seen);
    return item;
  }
}
