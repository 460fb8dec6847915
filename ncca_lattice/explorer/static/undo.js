// Undo and Redo for the favourites. A change is a request to the server, with words for the user.
import { $, ask, recall, remember, say } from "./api.js";

const stacks = recall("changes", { undo: [], redo: [] });

export function showButtons() {
  remember("changes", stacks);
  for (const [id, changes] of Object.entries(stacks)) {
    $(id).setAttribute("aria-disabled", !changes.length);
    $(id).title = changes.at(-1)?.what ?? "";
  }
}

// The request `put` takes the change back. A later change keeps what Redo holds, which may be text.
export function record(what, put, isRemoval = false) {
  stacks.undo.push({ what, put, isRemoval });
  showButtons();
}

// `way` is "undo" or "redo". It gives the server's answer, if there was a change to take.
export async function take(way) {
  const change = stacks[way].at(-1);
  if (!change) return say(`There is nothing to ${way}.`);
  const { what, put, isRemoval } = change;
  const removes = isRemoval && way === "redo";
  const answer = await (removes
    ? ask("favourites/remove", { state: put.state, seen: put.note })
    : ask("favourites/put", { ...put, restores: true }));
  stacks[way].pop();
  if (removes && !answer.removed) {
    say(`Did not redo ${what}, since its note has changed.`);
  } else {
    stacks[way === "undo" ? "redo" : "undo"].push({ ...change, put: isRemoval ? put : answer.undo });
    say(way === "undo" ? `Undid ${what}. Redo takes that back.` : `Redid ${what}.`);
  }
  showButtons();
  return answer;
}
