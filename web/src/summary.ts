// The summary of a search in one call, for a server or a page that talks to the engine itself.

import type { Request, SolrRequest } from "./protocol.js";
import type { Querybox } from "./querybox.js";

/**
 * The part `summary_html` of `request`, which needs a `link`. Throws with the cause of a bad request.
 *
 * Only if `request.hits` is 0 is `send` called, for the engine's reply to the request that counts the alternatives.
 */
export async function summaryHtml<Sent = SolrRequest>(
  querybox: Querybox,
  request: Request,
  send?: (counting: Sent) => Promise<unknown>,
): Promise<string> {
  const { counting, counting_fallback: fallback } = querybox.answer({
    ...request,
    parts: send && request.hits === 0 ? ["counting"] : [],
  });
  const reply =
    counting &&
    (await send?.(counting as Sent).catch((error: unknown) =>
      fallback ? send(fallback as Sent) : Promise.reject(error as Error),
    ));
  const answer = querybox.answer({ reply, ...request, parts: ["summary_html"] });
  if (answer.error) throw new Error(answer.error.message);
  return answer.summary_html ?? "";
}
