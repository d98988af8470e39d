import { expect, test } from "vitest";
import { effect, fileReader, poll, shared } from "../../src/live/index.js";
import { installedProject, succeed } from "../support/process.js";
import { project } from "../support/project.js";
import { connect, startApp, until } from "./support.js";

test("a session's source stops with it, and a shared one goes on", async () => {
  const checks = { own: 0, common: 0 };
  const sources = {};
  const counter = (name) =>
    poll(
      () => ++checks[name],
      () => checks[name],
      { interval: 2 },
    );
  const { url, sessions } = await startApp({
    async server() {
      await null;
      sources.own = counter("own");
      sources.common = shared(() => counter("common"));
    },
  });
  await connect(url);
  await until(() => expect(sources.own.value).toBeGreaterThan(2));
  sessions[0].close();
  const { own, common } = checks;
  await until(() => expect(sources.common.value).toBeGreaterThan(common + 5));
  sources.common.stop();
  expect(checks.own).toBe(own);
  expect(() => sources.own.value).toThrow("destroyed");
});

test("a file reader fails while its file is missing, then follows it", async () => {
  const dir = project();
  const reader = fileReader(dir.path("note.txt"), { interval: 2 });
  expect(() => reader.value).toThrow("note.txt");
  dir.write("note.txt", "\uFEFFone\r\n");
  await until(() => expect(reader.value).toBe("one\n"));
  const seen = [];
  const stop = effect(() => seen.push(reader.value));
  dir.write("note.txt", "two\n");
  await until(() => expect(seen.at(-1)).toBe("two\n"));
  stop();
  reader.stop();
});

// These run in plain Node, because the test runner loads modules in a way of its own.
const PRELUDE = `
  import { once } from "node:events";
  import { setTimeout as sleep } from "node:timers/promises";
  import { createLiveApp, effect, fileReader, poll, signal } from "bootlace/live";
  import { WebSocket } from "ws";
  const until = async (test) => { while (!test()) await sleep(2); };
  async function connect(url) {
    const socket = new WebSocket(url + "_live");
    await once(socket, "open");
    socket.send('{"type":"inputs","values":{"n":1}}');
    await once(socket, "message");
    return socket;
  }`;

async function runScript(files, script) {
  const dir = installedProject({ ...files, "main.js": PRELUDE + script });
  return JSON.parse(
    await succeed(process.execPath, ["--expose-gc", "main.js"], { cwd: dir.root, timeout: 90_000 }),
  );
}

test.each([
  ["at once", "export const source = make();"],
  ["after an await", "await new Promise((resolve) => setTimeout(resolve, 1)); export const source = make();"],
  ["in an async helper", "export const source = await (async () => { await null; return make(); })();"],
])("a source that a module makes %s outlives the session that imported it first", async (_, line) => {
  const data = `import { poll } from "bootlace/live";
    export const counts = { made: 0, checks: 0 };
    const make = () => (counts.made++, poll(() => ++counts.checks, () => counts.checks, { interval: 2 }));
    ${line}`;
  const result = await runScript(
    { "data.js": data },
    `const seen = [];
    const app = createLiveApp({ page: "", async server() {
      const { source } = await import("./data.js");
      const values = [];
      effect(() => values.push(source.value));
      seen.push(values);
    } });
    const url = await app.listen();
    const first = await connect(url);
    await until(() => seen[0]?.length > 2);
    first.close();
    await until(() => app.sessionCount === 0);
    const { source, counts } = await import("./data.js");
    const [frozen, before] = [seen[0].length, source.value];
    await until(() => source.value > before + 2);
    await connect(url);
    await until(() => seen[1]?.length > 2);
    await app.close();
    console.log(JSON.stringify({ made: counts.made, afterEnd: seen[0].length - frozen }));`,
  );
  expect(result).toEqual({ made: 1, afterEnd: 0 });
});

test("after 500 sessions, no timer, socket or session's memory is left", async () => {
  const result = await runScript(
    { "note.txt": "hello" },
    `import { createHook } from "node:async_hooks";
    const timers = new Set();
    createHook({ init: (id, type) => type === "Timeout" && timers.add(id), destroy: (id) => timers.delete(id) }).enable();
    const common = signal(0);
    const made = [];
    const app = createLiveApp({ page: "", server(session) {
      const ballast = new Array(10_000).fill(1);
      made.push(new WeakRef(session), new WeakRef(ballast));
      const note = fileReader("note.txt", { interval: 60_000 });
      session.scope("part", (scope) => {
        effect(() => [common.value, note.value, session.input("n").value, ballast]);
        scope.output("out", () => ballast.length + common.value);
        scope.setMessageHandler("ask", () => ballast);
        scope.download("file", { filename: "a.txt", content: () => String(ballast) });
        scope.onFlush(() => ballast, { once: false });
      });
    } });
    const url = await app.listen();
    const measure = async () => {
      for (let round = 0; round < 3; round++) { await sleep(20); gc(); }
      await new Promise(setImmediate);
      const sockets = process.getActiveResourcesInfo().filter((name) => name === "TCPSocketWrap").length;
      return { timers: timers.size, sockets, kept: made.filter((each) => each.deref()).length };
    };
    const before = await measure();
    let during;
    for (let round = 0; round < 10; round++) {
      const sockets = await Promise.all(Array.from({ length: 50 }, () => connect(url)));
      during ??= await measure();
      sockets.forEach((socket, index) => (index % 2 ? socket.close() : socket.terminate()));
      await until(() => app.sessionCount === 0);
    }
    console.log(JSON.stringify({ sessions: made.length / 2, before, during, after: await measure() }));
    await app.close();`,
  );
  expect(result.sessions).toBe(500);
  expect(result.during).toEqual({ timers: result.before.timers + 50, sockets: 100, kept: 100 });
  expect(result.after).toEqual(result.before);
});
