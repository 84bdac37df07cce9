// What the build supplies: text files as strings, and the module that wasm-bindgen writes.

declare module "*.toml" {
  const text: string;
  export default text;
}

declare module "*.css" {
  const text: string;
  export default text;
}

declare module "*.grammar" {
  const text: string;
  export default text;
}

declare module "querybox-wasm" {
  export default function start(options: { module_or_path: BufferSource }): Promise<unknown>;

  export function initSync(options: { module: BufferSource }): unknown;

  export class Engine {
    constructor(config: string);
    answer(request: string): string;
    isWellFormed(text: string): boolean;
    draft(text: string): Draft;
    free(): void;
  }

  export class Draft {
    text(): string;
    answer(request: string): string;
    edit(spans: Uint32Array, inserted: string): Uint32Array;
    setText(text: string): Uint32Array;
    free(): void;
  }
}

declare module "query-box-wasm" {
  export { default } from "querybox-wasm";

  export class Engine {
    static of(config: string): Engine | undefined;
    draft(): Draft;
  }

  export class Draft {
    answer(request: string): Uint8Array | undefined;
    setText(text: string): Uint32Array;
    free(): void;
  }
}
