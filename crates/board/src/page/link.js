// @ts-check
// The connection to the server: commands go out in order, and each gets one answer.

/** @import {News} from "./types.js" */

const RETRY_MILLISECONDS = 1500;
const LOST = "The connection to Sodan is lost. If it has ended, start `sodan play` again: it comes back to this game.";

/** @type {{resolve: (value: unknown) => void, reject: (error: Error) => void}[]} */
const waiting = [];
/** @type {?WebSocket} */
let socket = null;

/** @type {() => boolean} */
export const isWaiting = () => waiting.length > 0;

/** @type {(message: string | Blob) => Promise<unknown>} */
export const send = (message) =>
  new Promise((resolve, reject) => {
    if (socket?.readyState !== WebSocket.OPEN) return reject(new Error(LOST));
    waiting.push({ resolve, reject });
    socket.send(message);
  });

/**
 * Connects, and again whenever the connection is lost.
 * @param {(news: News) => void} hear
 * @param {(reason: string) => void} lose
 */
export function connect(hear, lose) {
  let reason = LOST;
  socket = new WebSocket(`ws://${location.host}${location.pathname}socket`);
  socket.onmessage = ({ data }) => {
    /** @type {News} */
    const news = JSON.parse(data);
    const asker = news.answer && waiting.shift();
    if (news.refusal) reason = news.refusal;
    else hear(news);
    if (news.answer?.error) asker?.reject(new Error(news.answer.error));
    else asker?.resolve(news.answer?.value);
  };
  socket.onclose = () => {
    for (const asker of waiting.splice(0)) asker.reject(new Error(reason));
    lose(reason);
    setTimeout(() => connect(hear, lose), RETRY_MILLISECONDS);
  };
}
