// The translations, which the module lacks. Each is a file of its own, fetched when it is wanted.

import { parse } from "smol-toml";

const FILES = new Map([
  ["de", () => import("../../crates/messages/locales/de.toml")],
  ["es", () => import("../../crates/messages/locales/es.toml")],
  ["fr", () => import("../../crates/messages/locales/fr.toml")],
  ["sv", () => import("../../crates/messages/locales/sv.toml")],
]);

/** @internal */
export type Messages = Record<string, object>;

/**
 * The messages for `tags`, or else of every language. One that does not load stays English.
 * @internal
 */
export async function loadLanguages(tags: readonly string[] = [...FILES.keys()]): Promise<Messages> {
  const messages: Messages = {};
  const load = async (tag: string): Promise<void> => {
    const language = tag.toLowerCase().split(/[-_]/)[0] ?? "";
    const file = await FILES.get(language)?.().catch((error: unknown) =>
      console.warn(`querybox: no messages in ${tag}`, error),
    );
    if (file) messages[language] = parse(file.default);
  };
  await Promise.all(tags.map(load));
  return messages;
}

/**
 * `config` with `messages` under its own.
 * @internal
 */
export function withMessages(config: { messages?: unknown }, messages: Messages): object {
  const own = (config.messages ?? {}) as Messages;
  // Whatever is no table is left for the module to report.
  if (typeof own !== "object") return config;
  const merged = Object.entries(own).map(([tag, sentences]) => [
    tag,
    typeof sentences === "object" ? { ...messages[tag], ...sentences } : sentences,
  ]);
  return { ...config, messages: { ...messages, ...Object.fromEntries(merged) } };
}
