import { once } from "node:events";
import { request } from "node:http";
import { onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { createLiveApp } from "../../src/live/index.js";

export const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 30 });

/** Starts an app for this test. `sessions` and `errors` fill as it runs. */
export async function startApp({ server, port, ...options } = {}) {
  const [sessions, errors] = [[], []];
  const app = createLiveApp({
    page: "A page",
    onError: (error) => errors.push(error),
    ...options,
    server(session) {
      sessions.push(session);
      return server?.(session);
    },
  });
  onTestFinished(() => app.close());
  return { app, url: await app.listen({ port }), sessions, errors };
}

/** A tab without a browser. It resolves once its session has started. */
export async function connect(url, { inputs = {}, headers } = {}) {
  const socket = new WebSocket(new URL("/_live", url), { headers });
  const messages = [];
  let lastId = 0;
  socket.on("message", (data) => messages.push(...JSON.parse(String(data))));
  const closed = new Promise((resolve) => socket.on("close", resolve));
  const send = (message) => socket.send(JSON.stringify(message));
  const next = (test) => vi.waitUntil(() => messages.find(test), { timeout: 30_000, interval: 10 });
  await once(socket, "open");
  send({ type: "inputs", values: inputs });
  await once(socket, "message");
  return {
    socket,
    messages,
    closed,
    next,
    set: (values) => send({ type: "inputs", values }),
    custom: (name) =>
      messages.filter((each) => each.type === "custom" && each.name === name).map((each) => each.message),
    request(name, ...args) {
      const id = ++lastId;
      send({ type: "request", id, name, args });
      return next((message) => message.type === "response" && message.id === id);
    },
  };
}

/** The status of a request whose path and headers are sent as they are given. */
export async function statusOf(url, { path = "/", headers } = {}) {
  const [response] = await once(request(url, { path, headers, agent: false }).end(), "response");
  response.resume();
  return response.statusCode;
}
