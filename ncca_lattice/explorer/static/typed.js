// All text that was typed and has not yet taken effect, by the id of its field. It outlasts a
// reload, and is given up only when it has taken effect or the user discards it.
import { recall, remember } from "./api.js";

const texts = recall("typed", {});

export const has = (id) => id in texts;
export const get = (id) => texts[id];

export function keep(id, text) {
  texts[id] = text;
  remember("typed", texts);
}

export function forget(id) {
  delete texts[id];
  remember("typed", texts);
}
