import { expect, test } from "vitest";
import { tags } from "../../src/html/index.js";
import { computed, effect, signal } from "../../src/live/index.js";
import { connect, startApp, until } from "./support.js";

test("each tab has its own inputs, and effects follow them", async () => {
  const { url } = await startApp({
    server(session) {
      const double = computed(() => session.input("n").value * 2);
      effect(() => session.sendCustomMessage("double", double.value));
    },
  });
  const [one, two] = [await connect(url, { inputs: { n: 1 } }), await connect(url, { inputs: { n: 10 } })];
  one.set({ n: 4 });
  await until(() => expect(one.custom("double")).toEqual([2, 8]));
  expect(two.custom("double")).toEqual([20]);
});

test("a handler answers until null removes it, and its errors stay on the server", async () => {
  const { url, sessions, errors } = await startApp();
  const tab = await connect(url);
  sessions[0].setMessageHandler("add", async (a, b) => a + b);
  sessions[0].setMessageHandler("fail", () => Promise.reject(new Error("the password is plum")));
  expect(await tab.request("fail")).toMatchObject({ error: 'The handler "fail" failed.' });
  expect(errors.map(String)).toEqual(["Error: the password is plum"]);
  expect(await tab.request("add", 2, 3)).toMatchObject({ value: 5 });
  sessions[0].setMessageHandler("add", null);
  expect(await tab.request("add", 2, 3)).toMatchObject({ error: 'There is no handler called "add".' });
});

test("routes and downloads differ by session, and go with it", async () => {
  const { url, sessions, app } = await startApp();
  await connect(url);
  await connect(url);
  const [first, second] = sessions.map((session, index) =>
    session.dynamicRoute("a/../ü b", async (request) => new Response(`${index} ${await request.text()}`)),
  );
  const post = (path) => fetch(new URL(path, url), { method: "POST", body: "hi" });
  expect([await (await post(first)).text(), await (await post(second)).text()]).toEqual(["0 hi", "1 hi"]);

  const file = sessions[0].download("report", {
    filename: 'Café "1"\r\n.csv',
    content: async function* () {
      yield* ["a,b\n", "1,2\n"];
    },
  });
  const response = await fetch(new URL(file, url));
  expect(await response.text()).toBe("a,b\n1,2\n");
  expect(Object.fromEntries(response.headers)).toMatchObject({
    "cache-control": "no-store",
    "content-type": "text/csv",
    "content-disposition": `attachment; filename="Caf_ _1___.csv"; filename*=UTF-8''Caf%C3%A9%20%221%22__.csv`,
  });

  sessions[0].close();
  expect(app.sessionCount).toBe(1);
  expect([(await post(first)).status, (await post(second)).status]).toEqual([404, 200]);
});

test("flush callbacks run once or every time, until they are cancelled", async () => {
  const log = [];
  let cancel;
  const { url } = await startApp({
    server(session) {
      session.setMessageHandler("ping", () => null);
      session.onFlushed(() => log.push("after"));
      session.onFlush(() => log.push("before"));
      session.onFlush(() => log.push("never"))();
      cancel = session.onFlushed(() => log.push("every"), { once: false });
    },
  });
  const tab = await connect(url);
  await tab.request("ping");
  cancel();
  await tab.request("ping");
  expect(log).toEqual(["before", "after", "every", "every"]);
});

test("the root is destroyed after onEnded, children first, and the tab gets the close code", async () => {
  const log = [];
  let value;
  const { url, sessions } = await startApp({
    server(session) {
      value = signal("readable");
      session.onDestroy(() => log.push("root"));
      session.scope("child").onDestroy(() => log.push("child"));
      session.onEnded(() => log.push(value.value));
      session.onEnded(() => log.push("cancelled"))();
      session.onDestroy(() => log.push("cancelled"))();
    },
  });
  const tab = await connect(url);
  expect(() => sessions[0].close(1005)).toThrow("1005 is not a WebSocket close code");
  sessions[0].close(4001);
  sessions[0].close();
  expect(await tab.closed).toBe(4001);
  expect(log).toEqual(["readable", "child", "root"]);
  expect(() => value.value).toThrow("This value was destroyed with its session");
});

test("destroying a scope takes its own and its descendants' things, and no others", async () => {
  const { url, sessions } = await startApp();
  const tab = await connect(url, { inputs: { "cart-n": 1, "cart-row-n": 2, "cart-2-n": 3, n: 4 } });
  const [root] = sessions;
  const tick = signal(0);
  const cart = root.scope("cart");
  const parts = [cart, cart.scope("row"), root.scope("cart-2"), root].map((scope) =>
    scope.run(() => {
      const part = { runs: 0, ends: 0, value: signal(1), input: scope.input("n") };
      effect(() => void (part.runs += 1 + tick.value * 0));
      scope.onDestroy(() => part.ends++);
      const handler = scope.setMessageHandler("ask", () => part.input.value);
      return Object.assign(part, { handler, route: scope.dynamicRoute("data", () => new Response("")) });
    }),
  );
  cart.destroy();
  cart.destroy();
  tick.value++;

  expect(parts.map(({ runs }) => runs)).toEqual([1, 1, 2, 2]);
  expect(parts.map(({ ends }) => ends)).toEqual([1, 1, 0, 0]);
  const answers = await Promise.all(parts.map(({ handler }) => tab.request(handler)));
  expect(answers.map(({ value }) => value)).toEqual([undefined, undefined, 3, 4]);
  const responses = await Promise.all(parts.map(({ route }) => fetch(new URL(route, url))));
  expect(responses.map(({ status }) => status)).toEqual([404, 404, 200, 200]);
  expect(() => parts[1].value.value).toThrow('destroyed with the scope "cart-row"');
  expect(() => parts[0].input.value).toThrow('destroyed with the scope "cart"');
  expect(parts[2].value.value).toBe(1);
});

test("an output shows its latest render as text, and a failed one says nothing of why", async () => {
  let finishSlow;
  const { url, errors } = await startApp({
    server: (session) =>
      session.output("out", () => {
        const text = session.input("text").value;
        if (text === "bad") throw new Error("private");
        return text === "slow" ? new Promise((resolve) => (finishSlow = resolve)) : tags.b(text);
      }),
  });
  const tab = await connect(url, { inputs: { text: "slow" } });
  const shown = () => tab.messages.filter(({ type }) => type === "output").map(({ html }) => html);
  tab.set({ text: "<i>" });
  await until(() => expect(shown()).toHaveLength(1));
  finishSlow("stale");
  tab.set({ text: "bad" });
  await until(() =>
    expect(shown()).toEqual(["<b>&lt;i&gt;</b>", expect.stringContaining("could not be shown")]),
  );
  expect(errors.map(String)).toEqual(["Error: private"]);
});

test("one session's exceptions harm no other", async () => {
  const count = signal(0);
  const { url, errors, app } = await startApp({
    server(session) {
      const role = session.input("role").value;
      if (role === "crash") throw new Error("in the server");
      session.onEnded(() => Promise.reject(new Error("in onEnded")));
      effect(() => {
        if (count.value > 0 && role === "faulty") throw new Error("in an effect");
        session.sendCustomMessage("count", count.value);
      });
    },
  });
  const faulty = await connect(url, { inputs: { role: "faulty" } });
  const healthy = await connect(url);
  expect(await (await connect(url, { inputs: { role: "crash" } })).closed).toBe(1011);
  count.value++;
  faulty.socket.close();
  await until(() =>
    expect(errors.map(({ message }) => message)).toEqual(["in the server", "in an effect", "in onEnded"]),
  );
  expect(healthy.custom("count")).toEqual([0, 1]);
  expect(app.sessionCount).toBe(1);
});
