// Every change of the favourites goes through `send`, and so do Undo and Redo.
//
// A change is recorded before it is sent, with all its text, since the server may carry it out
// although no answer arrives. It stays open until an answer, or the list itself, shows what came of
// it. Only then do the stacks move. Each step on them holds the text from both sides of its change.
import { $, NoAnswer, ask, recall, remember, say } from "./api.js";

const record = { undo: [], redo: [], open: null, ...recall("changes", {}) };
let whenDone;

export const keyOf = (entry) => JSON.stringify(entry.state);
const isSame = (one, other) => JSON.stringify([one.way, one.request]) === JSON.stringify([other.way, other.request]);

// `onDone` gets each change that the server has answered, and the answer. That may be after a reload.
export function prepare(onDone) {
  whenDone = onDone;
  store();
}

function store() {
  remember("changes", record);
  for (const id of ["undo", "redo"]) {
    $(id).setAttribute("aria-disabled", !record[id].length);
    $(id).title = record[id].at(-1)?.what ?? "";
  }
}

// A change has a `question` and a `request` for the server. Its `step`, if it has one, is what takes
// it back, and its `way` says whether it is itself an "undo" or a "redo".
// `next` gives the change, once an earlier one is no longer open.
export async function send(next) {
  if (record.open) {
    const isRepeated = isSame(record.open, next() ?? {});
    const { wasDone } = await look();
    if (wasDone && isRepeated) return;
  }
  const change = next();
  if (!change) return;
  record.open = { ...change, id: crypto.randomUUID() };
  store();
  try {
    close(await ask(`favourites/${change.question}`, { ...change.request, change: record.open.id }));
  } catch (error) {
    if (!(error instanceof NoAnswer)) record.open = null;
    store();
    throw error;
  }
}

// The list. Once it is given, the server no longer carries out the open change, so the list tells
// for good whether it did.
export async function look() {
  const change = record.open;
  const answer = await ask("favourites", { change: change?.id });
  const wasDone = Boolean(change) && showsIn(answer.favourites, change);
  if (wasDone) {
    close(answer);
  } else if (change) {
    record.open = null;
    store();
    say("Your last change did not reach the favourites. Make it again.");
  }
  return { ...answer, wasDone };
}

function showsIn(favourites, { question, request }) {
  const entry = favourites.find((x) => keyOf(x) === keyOf(request));
  if (question === "remove" || !entry) return question === "remove" && !entry;
  const lines = entry.note.split("\n");
  if (question === "add") return !request.note || lines.includes(request.note);
  const isReplaced = (line) => !lines.includes(line) || request.note.split("\n").includes(line);
  const startsRight = !request.note || `${entry.note}\n`.startsWith(`${request.note}\n`);
  return startsRight && (request.seen ?? "").split("\n").filter(Boolean).every(isReplaced);
}

// A new change leaves Redo what it holds, which may be text.
function close(answer) {
  const change = record.open;
  if (change.way) record[change.way].pop();
  if (change.step && answer.removed !== false) record[change.way === "undo" ? "redo" : "undo"].push(change.step);
  record.open = null;
  store();
  whenDone(change, answer);
}

// The change for Undo or for Redo, if there is one.
export function stepBack(way) {
  const step = record[way].at(-1);
  if (!step) return null;
  const { put, isRemoval } = step;
  if (isRemoval && way === "redo") return { way, step, question: "remove", request: { state: put.state, seen: put.note } };
  const opposite = isRemoval ? put : { ...put, note: put.seen, seen: put.note };
  return { way, step: { ...step, put: opposite }, question: "put", request: { ...put, restores: true } };
}

export const canStep = (way) => record[way].length > 0 || record.open !== null;
