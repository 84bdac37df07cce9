// The box in WebKitGTK, which shares its engine with Safari. It is driven through plain WebDriver.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { setTimeout as wait } from "node:timers/promises";

import { onPath, serve } from "../../dist/tools/site.js";
import { html, SCRIPT } from "./browsers.js";

const KEYS = { down: "\uE015", enter: "\uE007", tab: "\uE004" };
const skip = !(onPath("WebKitWebDriver") && onPath("xvfb-run")) && "this needs WebKitGTK's driver and Xvfb";

async function eventually(read, expected) {
  for (let tries = 0; tries < 300 && JSON.stringify(await read()) !== JSON.stringify(expected); tries++)
    await wait(100);
  assert.deepEqual(await read(), expected);
}

/** Starts the driver, and gives a function that sends a command to its one session. */
async function session(t) {
  const { server, url } = await serve(0);
  await once(server.close(), "close");
  const driver = spawn("xvfb-run", ["-a", "WebKitWebDriver", `--port=${new URL(url).port}`], {
    detached: true,
    stdio: "ignore",
  });
  t.after(() => process.kill(-driver.pid));
  const post = async (path, body) => {
    const { value } = await (await fetch(url + path, { method: "POST", body: JSON.stringify(body) })).json();
    assert.equal(value?.error, undefined, value?.message);
    return value;
  };
  await eventually(
    () =>
      fetch(`${url}/status`).then(
        ({ ok }) => ok,
        () => false,
      ),
    true,
  );
  const { sessionId } = await post("/session", { capabilities: {} });
  return (command, body) => post(`/session/${sessionId}/${command}`, body);
}

test("typing, completing and fixing work in WebKit", { skip, timeout: 120_000 }, async (t) => {
  const { server, url } = await serve(0, undefined, {
    "/page.html": html(`${SCRIPT}<query-box><input id="q" size="50"></query-box>`),
  });
  t.after(() => server.close());
  const send = await session(t);
  const read = (expression) => () =>
    send("execute/sync", {
      script: `const box = document.querySelector("query-box"); return ${expression}`,
      args: [],
    });
  await send("url", { url: `${url}/page.html` });
  await eventually(read("Boolean(box.state)"), true);
  const [input] = Object.values(await send("element", { using: "css selector", value: "#q" }));
  const type = (text) => send(`element/${input}/value`, { text });

  await type(`tit${KEYS.down}${KEYS.enter}dune titel:a`);
  await eventually(
    read('[box.value, box.shadowRoot.querySelector(".qb-pill").textContent, q.dataset.querybox]'),
    ["title:dune titel:a", "title:dune", "painted"],
  );
  await type(KEYS.tab + KEYS.enter);
  await eventually(read("box.value"), "title:dune title:a");
});
