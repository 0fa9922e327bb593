// Says plainly whether what the page shows is current.
import { duration, say } from "./dom.js";

const LEAST_STALE_SECONDS = 8;

/**
 * @typedef {object} Standing
 * @property {"connecting" | "open" | "lost"} connection
 * @property {Status} [status] the server's last heartbeat
 * @property {string} trouble why the last request failed, if it did
 */

/**
 * @param {Standing} standing
 * @param {Result | undefined} newest
 * @param {boolean} replaying
 */
export function showStanding({ connection, status, trouble }, newest, replaying) {
  const [start, end] = [newest?.start, newest?.end].map((iso) => Date.parse(iso ?? ""));
  const age = status ? (status.now - (status.written ?? end)) / 1000 : 0;
  const stale = age > Math.max(LEAST_STALE_SECONDS, (3 * (end - start)) / 1000);
  let [label, tone, warning] = ["Live", "good", trouble];
  if (connection === "lost") {
    [label, tone, warning] = ["Offline", "bad", "The connection is lost, so this page is out of date. Reconnecting…"];
  } else if (status?.kafka === false) {
    [label, tone, warning] = ["Stale", "bad", "Kafka does not answer, so no new maps can come."];
  } else if (status?.recorded) {
    [label, tone] = ["Recording", "past"];
  } else if (status?.trouble) {
    [label, tone, warning] = [stale ? "Stale" : newest ? "Live" : "No data", "bad", status.trouble];
  } else if (stale && !replaying) {
    [label, tone, warning] = ["Stale", "bad", `The data is stale: no new map for ${duration(age)}.`];
  } else if (!newest) {
    [label, tone] = [connection === "open" ? "Waiting for data" : "Connecting", ""];
  }
  if (replaying && connection !== "lost" && !status?.recorded) [label, tone] = ["Replay", "past"];
  say("#state", label).className = `pill ${tone}`;
  say("#warning", warning).hidden = !warning;
}
