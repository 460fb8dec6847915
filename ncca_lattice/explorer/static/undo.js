// Undo and Redo for the favourites. A change is a request to the server, with words for the user.
import { $, NoAnswer, ask, recall, remember, say } from "./api.js";

const stacks = recall("changes", { undo: [], redo: [] });

export function showButtons() {
  remember("changes", stacks);
  for (const [id, changes] of Object.entries(stacks)) {
    $(id).setAttribute("aria-disabled", !changes.length);
    $(id).title = changes.at(-1)?.what ?? "";
  }
}

// Send a change, whose request `put` takes it back. It is recorded first, since the server may carry
// it out although its answer never arrives. Redo keeps what it holds, which may be text.
export async function make(change, question, request) {
  const isRepeated = JSON.stringify(stacks.undo.at(-1)) === JSON.stringify(change);
  if (isRepeated) stacks.undo.pop();
  stacks.undo.push(change);
  showButtons();
  const withdraw = () => isRepeated || stacks.undo.pop();
  try {
    const answer = await ask(question, request);
    if (answer.removed === false) withdraw();
    change.put = answer.undo ?? change.put;
    return answer;
  } catch (error) {
    if (!(error instanceof NoAnswer)) withdraw();
    throw error;
  } finally {
    showButtons();
  }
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
