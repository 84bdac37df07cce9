// Loads the WebAssembly module that has the whole protocol.

import start, { initSync } from "querybox-wasm";

const WHOLE = (): URL => new URL("./querybox.wasm", import.meta.url);

let started: Promise<unknown> | undefined;

/** @internal */
export let isWholeReady = false;

/** @internal */
export async function startWhole(source: string | URL | BufferSource = WHOLE()): Promise<void> {
  started ??= fetchModule(source).then((bytes) => isWholeReady || start({ module_or_path: bytes }));
  await started.catch((error: unknown) => {
    started = undefined;
    throw error;
  });
  isWholeReady = true;
}

/**
 * The same for a caller that cannot wait, which blocks the page while the file comes.
 * @internal
 */
export function startWholeNow(): void {
  if (isWholeReady) return;
  const request = new XMLHttpRequest();
  request.open("GET", WHOLE(), false);
  // A request that blocks can only give text, and this encoding keeps each byte.
  request.overrideMimeType("text/plain; charset=x-user-defined");
  request.send();
  if (request.status !== 200) throw new Error(`cannot load ${WHOLE().href}: HTTP ${request.status}`);
  initSync({ module: Uint8Array.from(request.responseText, (byte) => byte.charCodeAt(0)) });
  [started, isWholeReady] = [Promise.resolve(), true];
}

/** @internal */
export async function fetchModule(source: string | URL | BufferSource): Promise<BufferSource> {
  if (typeof source !== "string" && !(source instanceof URL)) return source;
  // Asked for at run time, so that a bundler for the browser never meets the import.
  const files = globalThis.process?.getBuiltinModule?.("node:fs/promises");
  if (files && String(source).startsWith("file:")) return files.readFile(new URL(source));
  const response = await fetch(source);
  if (!response.ok) throw new Error(`cannot load ${String(source)}: HTTP ${response.status}`);
  return response.arrayBuffer();
}
