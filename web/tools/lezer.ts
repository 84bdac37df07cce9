// The Lezer parser that the benchmarks use as a peer.

import { buildParser } from "@lezer/generator";

import grammar from "./query.grammar";

export const parser = buildParser(grammar);
