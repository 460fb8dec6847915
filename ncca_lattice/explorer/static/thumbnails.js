// The mutants and the other densities. Their buttons stay, so that none loses the focus.

import { $, ask, element, say } from "./api.js";

let round = 0; // An answer from an earlier round is stale, and is dropped.
let offered = null;

export function prepare(open) {
  for (const [id, many] of [["mutants", 6], ["densities", 5]]) {
    for (let i = 0; i < many; i++) {
      const pick = () => offered?.[id][i] && open(offered[id][i].state);
      $(id).append(element("button", { onclick: pick }, element("img", { alt: "" }), element("span", {})));
    }
  }
}

export function clear() {
  round += 1;
  offered = null;
  $("strip").setAttribute("aria-busy", true);
}

export async function fill(state) {
  if (offered) return;
  const mine = ++round;
  await new Promise((resume) => setTimeout(resume, 80)); // The next key may come first.
  if (mine !== round) return;
  const found = await ask("neighbours", { state }).catch((error) => say(error.message));
  if (mine !== round || !found) return;
  offered = found;
  for (const id of ["mutants", "densities"]) {
    [...$(id).children].forEach((button, i) => {
      const item = found[id][i];
      button.hidden = !item;
      if (!item) return;
      button.title = button.firstChild.alt = item.label;
      button.firstChild.src = item.image;
      button.lastChild.textContent = id === "mutants" ? i + 1 : item.label;
    });
  }
  $("strip").setAttribute("aria-busy", false);
}
