// The states visited, for B and F. Each one shown is also a page in the browser's history.

import { $, recall, remember } from "./api.js";

const LONGEST = 500;
let [trail, place] = [[], -1];

const addressOf = (state) => `#${new URLSearchParams(state)}`;
const isAt = (at, state) => trail[at] && addressOf(trail[at]) === addressOf(state);

export const inAddress = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
export const neighbour = (by) => trail[place + by];

export function restore() {
  ({ trail, place } = recall("trail", { trail, place }));
}

export function step(by) {
  place += by;
  record("pushState");
}

export function extend(state) {
  const isNew = !isAt(place, state);
  if (isNew) append(state);
  record(isNew ? "pushState" : "replaceState");
}

// The browser has gone to a page by itself. `at` is the place that was stored with that page.
export function arrive(state, at) {
  if (isAt(at, state)) place = at;
  else if (!isAt(place, state)) append(state);
  record("replaceState");
}

function append(state) {
  trail = [...trail.slice(Math.max(0, place + 2 - LONGEST), place + 1), state];
  place = trail.length - 1;
}

function record(change) {
  $("back").setAttribute("aria-disabled", place === 0);
  $("forward").setAttribute("aria-disabled", place === trail.length - 1);
  remember("trail", { trail, place });
  try {
    history[change](place, "", addressOf(trail[place]));
  } catch {} // Safari allows only so many changes a second.
}
