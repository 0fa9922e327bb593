// Requests, and the connection that the server pushes through.

/** The server speaks every second, so a connection that stays silent this long is dead. */
const SILENCE_MILLIS = 12000;
const RETRY_MILLIS = 1000;

/** @typedef {Record<string, string> | string[][]} Query */

/** @type {(route: string, query?: Query) => string} */
export const address = (route, query = {}) => `api/${route}?${new URLSearchParams(query)}`;

/**
 * @param {string} route
 * @param {Query} [query]
 * @returns {Promise<any>}
 */
export async function get(route, query, method = "GET") {
  const response = await fetch(address(route, query), { method, signal: AbortSignal.timeout(30000) });
  if (response.status === 401) location.reload();
  if (!response.ok) throw new Error((await response.json()).error);
  return response.json();
}

/** @type {(route: string, query: Query) => Promise<any>} */
export const post = (route, query) => get(route, query, "POST");

export class Connection {
  /** @type {WebSocket | undefined} */
  #socket;
  #timer = 0;
  #listener;

  /** @param {{opened(): void, lost(): void, received(message: Pushed): void}} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  /**
   * Asks for these series from now on, and reconnects for as long as it takes.
   * @param {Query} query
   */
  follow(query) {
    this.#drop();
    const url = new URL(address("live", query), location.href);
    url.protocol = url.protocol.replace("http", "ws");
    const socket = (this.#socket = new WebSocket(url));
    const retry = () => {
      this.#drop();
      this.#listener.lost();
      this.#timer = setTimeout(() => this.follow(query), RETRY_MILLIS);
    };
    this.#timer = setTimeout(retry, SILENCE_MILLIS);
    socket.onopen = () => this.#listener.opened();
    socket.onclose = retry;
    socket.onmessage = (event) => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(retry, SILENCE_MILLIS);
      this.#listener.received(JSON.parse(event.data));
    };
  }

  #drop() {
    clearTimeout(this.#timer);
    if (this.#socket) Object.assign(this.#socket, { onopen: null, onclose: null, onmessage: null }).close();
  }
}
