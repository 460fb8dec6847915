// Talking to the server, and to the user.

export const $ = (id) => document.getElementById(id);

export const shortened = (text) => (text.length > 60 ? `${text.slice(0, 60)}…` : text);

// The request may have been carried out or not.
export class NoAnswer extends Error {}

async function post(question, data) {
  let response;
  try {
    response = await fetch(`_api/${question}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(data),
    });
  } catch {
    throw new NoAnswer("The explorer does not answer. Start it again, and then repeat what you did.");
  }
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({}));
  throw new Error(refusal.error ?? `The explorer failed (${response.status}). See its terminal.`);
}

export async function ask(question, data = {}) {
  return (await post(question, data)).json();
}

export async function download(name, data = {}) {
  const href = URL.createObjectURL(await (await post(name, data)).blob());
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// What this tab keeps through a reload.
export function recall(name, otherwise) {
  try {
    return JSON.parse(sessionStorage.getItem(name)) ?? otherwise;
  } catch {
    return otherwise;
  }
}

export function remember(name, value) {
  try {
    sessionStorage.setItem(name, JSON.stringify(value));
  } catch {} // Storage may be off or full.
}

let fading;
export function say(message) {
  $("status").textContent = message;
  clearTimeout(fading);
  fading = setTimeout(() => ($("status").textContent = ""), 3000 + 60 * message.length);
}

// Children that are strings become text, never markup.
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}
