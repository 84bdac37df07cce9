// Which of a text's diagnostics the panel shows, and when.

import type { Diagnostic } from "../protocol.js";

/** A diagnostic, and how it is shown: by its severity, or as `unfinished`. */
export type Message = [Diagnostic, "error" | "warning" | "hint" | "unfinished"];

/** More messages than this would hide the page's results. */
export const MOST_MESSAGES = 3;
const RANKS = ["error", "warning", "unfinished", "hint"];
/** What is only unfinished, and a hint, are told once the cursor has rested on them this long. */
const PAUSE_MS = 1000;

/** The gravest come first. What is only unfinished is no error while the `cursor` is at or after it. */
export function messagesOf(diagnostics: readonly Diagnostic[], cursor: number | undefined): Message[] {
  return diagnostics
    .map((found): Message => [
      found,
      found.unfinished && cursor !== undefined && cursor >= found.start ? "unfinished" : found.severity,
    ])
    .sort(([, one], [, other]) => RANKS.indexOf(one) - RANKS.indexOf(other));
}

/** The messages at the cursor, the nearest first. An open quotation mark reaches to the cursor. */
export function atCursor(messages: Message[], cursor: number): Message[] {
  const distance = ([{ start, end }]: Message): number => Math.max(start - cursor, cursor - end, 0);
  return messages
    .filter((message) => message[1] === "unfinished" || distance(message) === 0)
    .sort((one, other) => distance(one) - distance(other));
}

/** Remembers what the searcher has asked for, and what they have closed. */
export class Attention {
  wasAsked = false;
  #closed = new Set<string>();
  #stirredAt = 0;

  /** The text has changed, or the focus has. */
  stir(): void {
    this.wasAsked = false;
    this.#stirredAt = performance.now();
  }

  ask(): void {
    this.wasAsked = true;
    this.#closed.clear();
  }

  /** These stay unsaid while they last. */
  close(messages: Message[]): void {
    this.wasAsked = false;
    this.#closed = new Set(messages.map(([{ message }]) => message));
  }

  shown(messages: Message[], cursor: number): Message[] {
    this.#closed = new Set(
      messages.map(([{ message }]) => message).filter((message) => this.#closed.has(message)),
    );
    const hasPaused = performance.now() - this.#stirredAt > PAUSE_MS;
    const near = this.wasAsked || hasPaused ? atCursor(messages, cursor) : [];
    const isDue = (message: Message): boolean =>
      !this.#closed.has(message[0].message) &&
      (this.wasAsked || near.includes(message) || ["error", "warning"].includes(message[1]));
    const due = messages.filter(isDue);
    const kept = [...new Set([...near.filter(isDue), ...due])].slice(0, MOST_MESSAGES);
    return due.filter((message) => kept.includes(message));
  }
}
