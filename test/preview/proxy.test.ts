import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { buffer } from "node:stream/consumers";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { statusOf } from "../live/support.js";
import { serve } from "../support/browser.js";
import { run } from "../support/cli.js";
import { project } from "../support/project.js";
import { startPreview } from "./support.js";

/** A preview of a Node app. `seen` has the requests that reached the app. */
async function proxied(listener) {
  const seen = [];
  const app = await serve((req, res) => (seen.push(req), listener(req, res, app)));
  const cli = await startPreview(project({}), `--proxy ${app}`);
  return { app, cli, seen, own: new URL(cli.url).origin };
}

async function ask(origin, path, { body, ...options } = {}) {
  const [response] = await once(request(origin, { path, agent: false, ...options }).end(body), "response");
  return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
}

const html = (res, body, headers = {}) =>
  res.writeHead(200, { "content-type": "text/html", ...headers }).end(body);

test("every path but the editor's is the app's, with its method and body", async () => {
  const { cli, own } = await proxied(async (req, res) =>
    res.end(`${req.method} ${req.url} ${await buffer(req)}`),
  );
  expect(cli.url).toBe(`${own}/_bootlace/`);
  for (const path of ["/", "/_live", "/_live/a/b", "/lib/bootstrap/a.css", "/_bootlaces", "/a%2Fb//c?d=%20"])
    expect(String((await ask(own, path, { method: "PUT", body: "é" })).body)).toBe(`PUT ${path} é`);
  expect(String((await ask(own, "/_bootlace/")).body)).toContain("<title>Bootlace preview</title>");
  const typed = await ask(own, "/", { headers: { "sec-fetch-site": "none", "sec-fetch-dest": "document" } });
  expect(typed.headers.location).toBe("/_bootlace/");
});

test("the app sees its own host, origin and referrer, and another site's referrer as it is", async () => {
  const { app, own, seen } = await proxied((req, res) => res.end());
  await ask(own, "/save", { method: "POST", headers: { origin: own, referer: `${own}/form?a=1` } });
  await ask(own, "/", { headers: { referer: "https://other.example/" } });
  expect(seen.map(({ headers }) => [headers.host, headers.origin, headers.referer])).toEqual([
    [new URL(app).host, app, `${app}/form?a=1`],
    [new URL(app).host, undefined, "https://other.example/"],
  ]);
});

test("the guards hold, and only the named origin is asked", async () => {
  let strays = 0;
  const other = await serve((req, res) => res.end(String(++strays)));
  const { own, seen } = await proxied((req, res) => res.writeHead(302, { location: `${other}/in` }).end());
  expect(await statusOf(own, { headers: { host: "other.example" } })).toBe(403);
  expect(await statusOf(own, { headers: { origin: other } })).toBe(403);
  expect(await statusOf(own, { headers: { "service-worker": "script" } })).toBe(403);
  const [error] = await once(new WebSocket(`${own}/ws`, { origin: other }), "error");
  expect(error.message).toContain("403");
  expect(seen).toEqual([]);

  const { host } = new URL(other);
  for (const [path, headers] of [[`${other}/`], [`//${host}/`], ["/", { host }]])
    expect((await ask(own, path, { headers })).headers.location).toBe(`${other}/in`);
  expect([seen.length, strays]).toEqual([3, 0]);
});

test("redirects, cookies and framing rules are made to fit the preview", async () => {
  const { own } = await proxied((req, res, app) =>
    res
      .writeHead(301, {
        location: `${app.replace("127.0.0.1", "localhost")}/next?a=1`,
        "set-cookie": [
          "id=secure; Domain=app.test; Path=/; Secure; SameSite=None; HttpOnly",
          "__Host-a=1; Path=/; Secure; SameSite=Strict",
        ],
        "x-frame-options": "DENY",
        "strict-transport-security": "max-age=9",
        "content-security-policy": `default-src 'none'; script-src ${app}; frame-ancestors 'none'; upgrade-insecure-requests`,
      })
      .end(),
  );
  const { status, headers } = await ask(own, "/");
  const theme = `${own}/_bootlace/`;
  expect(status).toBe(301);
  expect(headers).toMatchObject({
    location: `${own}/next?a=1`,
    "set-cookie": ["id=secure; Path=/; HttpOnly", "__Host-a=1; Path=/; Secure; SameSite=Strict"],
    "x-frame-options": "SAMEORIGIN",
    "cache-control": "no-store",
    "content-security-policy": `default-src 'none'; script-src ${own}; frame-ancestors 'self'; style-src ${theme}; font-src ${theme}; img-src ${theme}`,
  });
  expect(headers).not.toHaveProperty("strict-transport-security");
});

test("a page's links lead to the preview, however it is compressed, and its data keeps its bytes", async () => {
  const page = (link, app) =>
    Buffer.from(
      `<!doctype html>\r\n<A HREF=${link}/a title='caf\xe9'>${app}</A><img src="${link.slice(5)}/b">` +
        `<a href="${app}0/"></a><input value="${app}"><textarea>${app}</textarea>` +
        `<script>go("${link.replaceAll("/", "\\/")}", "${link.replace("http", "ws")}/ws")</script>`,
      "latin1",
    );
  const packers = {
    gzip: gzipSync,
    deflate: deflateSync,
    br: brotliCompressSync,
    identity: (bytes) => bytes,
  };
  const { app, own, seen } = await proxied((req, res, app) => {
    const coding = req.url.slice(1);
    if (coding in packers) return html(res, packers[coding](page(app, app)), { "content-encoding": coding });
    res.writeHead(200, { "content-type": "text/javascript", "content-encoding": "gzip" }).end(gzipSync(app));
  });
  for (const coding of Object.keys(packers)) {
    const { body, headers } = await ask(own, `/${coding}`, {
      headers: { "accept-encoding": "gzip, zstd, br" },
    });
    expect(body.toString("latin1")).toBe(page(own, app).toString("latin1"));
    expect(headers["content-encoding"]).toBeUndefined();
  }
  expect(seen[0].headers["accept-encoding"]).toBe("gzip, br");
  expect((await ask(own, "/app.js")).body).toEqual(gzipSync(app));
});

test("a policy's hash follows an inline script that names the app", async () => {
  const hash = (origin) => `'sha256-${createHash("sha256").update(`go("${origin}/é")`).digest("base64")}'`;
  const { app, own } = await proxied((req, res, app) =>
    html(res, `<script>go("${app}/é")</script>`, { "content-security-policy": `script-src ${hash(app)}` }),
  );
  expect((await ask(own, "/")).headers["content-security-policy"]).toBe(
    `script-src ${hash(app)} ${hash(own)}`,
  );
});

test("events and the app's WebSockets flow, and do not keep the preview from stopping", async () => {
  let events;
  const server = createServer((req, res) => (events = res.writeHead(200)).flushHeaders());
  const sockets = new WebSocketServer({ server, path: "/_live" });
  sockets.on("connection", (socket, req) =>
    socket.on("message", (text) => socket.send(`${text} ${req.headers.origin}`)),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const app = `http://127.0.0.1:${server.address().port}`;
  const cli = await startPreview(project({}), `--proxy ${app}`);
  const own = new URL(cli.url).origin;

  const [stream] = await once(request(`${own}/events`).end(), "response");
  events.write("data: 1\n\n");
  expect(
    String(
      (
        await once(
          stream.on("error", () => {}),
          "data",
        )
      )[0],
    ),
  ).toBe("data: 1\n\n");

  const socket = new WebSocket(`${own}/_live`, "chat", { origin: own });
  await once(socket, "open");
  socket.send("from");
  expect([String((await once(socket, "message"))[0]), socket.protocol]).toEqual([`from ${app}`, "chat"]);
  const closed = [socket, ...sockets.clients].map((each) => once(each, "close"));
  expect(await cli.stop()).toBe(0);
  await Promise.all(closed);
});

test("a reply that breaks off, or is not what its headers say, gets a page that says so", async () => {
  const { app, own } = await proxied((req, res) => {
    if (req.url === "/garbled") return html(res, "plain", { "content-encoding": "gzip" });
    req.socket.destroy();
  });
  for (const path of ["/garbled", "/dropped"]) {
    const { status, body } = await ask(own, path);
    expect([status, String(body)]).toEqual([
      502,
      expect.stringContaining(`The app at ${app} does not answer`),
    ]);
  }
});

test("a preview that is pointed at itself says so", async () => {
  const spare = createServer();
  await once(spare.listen(0, "127.0.0.1"), "listening");
  const { port } = spare.address();
  await once(spare.close(), "close");
  const cli = await startPreview(project({}), `--proxy 127.0.0.1:${port}`, port);
  expect(String((await ask(cli.url, "/")).body)).toContain("--proxy names the preview itself");
});

test.each([
  ["--proxy 8000", "such as http://localhost:8000"],
  ["--proxy ftp://localhost", "such as http://localhost:8000"],
  ["--proxy http://a:b@localhost", "Leave out the user name"],
  ["--proxy http://localhost --page a.html", "cannot be used with"],
  ["--proxy http://localhost --out site", "cannot be used with"],
  ["--stylesheet app.css", "needs --proxy"],
])("preview %s is wrong usage", async (args, message) => {
  expect(await run(project({}), `preview ${args}`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});
