import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { until } from "../live/support.js";
import { computed, serve } from "../support/browser.js";
import { launch } from "../support/process.js";
import { project, REPO } from "../support/project.js";
import { exportAs, openEditor, startPreview } from "./support.js";

const STOCK = readFileSync(join(REPO, "node_modules/bootstrap/dist/css/bootstrap.min.css"), "utf8");
const THEME = { "site.scss": "$primary: #7a1f5c;" };
const hasPython = Boolean(process.env.CI) || spawnSync("python3", ["--version"]).status === 0;

const link = (href) => `<!doctype html><link rel="stylesheet" href="${href}">`;
const notices = (page) => page.locator("#notices").innerText();

/** Serves these texts by path. */
function site(files, headers = {}) {
  return serve((req, res) => {
    const path = req.url.replace(/\?.*/, "");
    const type = { css: "text/css", svg: "image/svg+xml" }[path.split(".").at(-1)] ?? "text/html";
    res.writeHead(path in files ? 200 : 404, { "content-type": type, ...headers }).end(files[path]);
  });
}

async function edit(app, args = "", files = THEME) {
  return openEditor((await startPreview(project(files), `site.scss --proxy ${app} ${args}`)).url);
}

const PYTHON_APP = `
import gzip, sys
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

class App(BaseHTTPRequestHandler):
    def answer(self, status, text, kind="text/html", **headers):
        self.send_response(status)
        headers.update({
            "Content-Type": kind, "Content-Encoding": "gzip", "X-Frame-Options": "DENY",
            "Referrer-Policy": "no-referrer",
            "Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'",
        })
        for name, value in headers.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(gzip.compress(text.encode()))

    def do_GET(self):
        if self.path == "/static/c0ffee.css":
            return self.answer(200, open("built.css", encoding="utf8").read(), "text/css")
        user = self.headers.get("Cookie", "nobody")
        self.answer(200, f"""<!doctype html><link rel="stylesheet" href="{origin}/static/c0ffee.css">
            <h1>{self.path} for {user}</h1><a href="{origin}/about">About</a>
            <form method="post" action="{origin}/login"><input name="user"><button>Log in</button></form>""")

    def do_POST(self):
        user = self.rfile.read(int(self.headers["Content-Length"])).decode()
        if self.headers["Origin"] != origin or not self.headers["Referer"].startswith(origin + "/"):
            return self.answer(403, "<h1>Forged</h1>")
        self.answer(302, "", Location=origin + "/home", Set_Cookie=user + "; Domain=app.test; Secure; SameSite=None")

server = ThreadingHTTPServer(("127.0.0.1", int(sys.argv[1])), App)
origin = f"http://127.0.0.1:{server.server_port}"
print(origin, flush=True)
server.serve_forever()
`;

test.runIf(hasPython)(
  "a Python app keeps its login and links under the theme, and comes back after a stop",
  async () => {
    const dir = project({ "app.py": PYTHON_APP, "built.css": STOCK });
    async function python(port) {
      const started = launch("python3", ["app.py", port], { cwd: dir.root });
      onTestFinished(() => void started.child.kill());
      return { ...started, origin: (await once(started.child.stdout, "data"))[0].trim() };
    }
    const app = await python("0");
    const page = await edit(`${app.origin}/start?a=1`);
    const heading = (text) => until(async () => expect(await page.themed().innerText("h1")).toBe(text));
    await heading("/start?a=1 for nobody");
    await page.shows("--bs-primary", "#7a1f5c");
    await page.enter("Primary", "#1f7a5c");
    await page.themed().fill("input", "ada");
    await page.themed().click("button");
    await heading("/home for user=ada");
    await page.shows("--bs-primary", "#1f7a5c");
    expect([await notices(page), page.failures]).toEqual(["", []]);
    expect((await exportAs(page, "Layer file")).text).toContain("$primary: #1f7a5c");

    app.child.kill();
    await app.done;
    await page.themed().click("a");
    await heading(`The app at ${app.origin} does not answer`);
    expect(await notices(page)).toBe("");
    await python(new URL(app.origin).port);
    await heading("/about for user=ada");
    await page.shows("--bs-primary", "#1f7a5c");
  },
);

test("the theme has the place of a stylesheet with integrity, under a strict policy in a meta", async () => {
  const integrity = `sha384-${createHash("sha384").update(STOCK).digest("base64")}`;
  const app = await site({
    "/": `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src &#39;none&#39;; style-src 'nonce-a'">
      <style nonce="a">h1 { margin-top: 7px }</style>
      <link nonce="a" rel="stylesheet" href="/1.css" integrity="${integrity}">
      <style nonce="a">h1 { margin-bottom: 9px }</style>
      <h1>Title</h1><script>document.title = "ran"</script>`,
    "/1.css": STOCK,
  });
  const page = await edit(app);
  await page.shows("--bs-primary", "#7a1f5c");
  await page.shows("margin", "0px 0px 9px", "h1");
  expect(await page.themed().$eval("link[integrity]", ({ sheet }) => sheet.disabled)).toBe(true);
  expect(await page.themed().title()).toBe("");
});

test("a stylesheet on another origin is found by its name", async () => {
  const cdn = await site({
    "/bootstrap.min.css": STOCK,
    "/site.95c283f32ea9.css": STOCK,
    "/bootstrap-icons.css": "",
  });
  const app = await site({
    "/": link(`${cdn}/bootstrap-icons.css`) + link(`${cdn}/bootstrap.min.css?v=5`),
    "/built": link(`${cdn}/site.95c283f32ea9.css`),
  });
  const page = await edit(app);
  const disabled = () =>
    page.themed().$$eval("link:not([data-bootlace-theme])", (all) => all.map(({ sheet }) => sheet.disabled));
  await page.shows("--bs-primary", "#7a1f5c");
  expect(await disabled()).toEqual([false, true]);
  await page.themed().goto(new URL("/built", page.url()).href);
  await page.shows("--bs-primary", "#7a1f5c");
  expect(await disabled()).toEqual([true]);
});

test("the editor says when it finds no stylesheet, and what the one that a flag names had besides", async () => {
  const app = await site({
    "/": `${link("/css/Main.css")}<p class="btn hero">A</p>`,
    "/css/Main.css": ".btn { top: 1px } .hero { top: 2px } .unused { top: 3px }",
  });
  const lost = await edit(app);
  await until(async () =>
    expect(await notices(lost)).toBe(
      "No stylesheet of this page looks like the theme's, so edits do not show here. Name one with --stylesheet: Main.css.",
    ),
  );
  expect([
    await computed(lost.themed(), "p", "top"),
    await computed(lost.themed(), "html", "--bs-primary"),
  ]).toEqual(["2px", ""]);

  const named = await edit(app, "--stylesheet css/main");
  await named.shows("--bs-primary", "#7a1f5c");
  await named.shows("top", "auto", "p");
  expect(await notices(named)).toContain(
    "replaces Main.css, but lacks its rules for .hero, which this page uses",
  );
});

test("the editor names a font service that the app's policy blocks", async () => {
  const fonts = await site({ "/font.css": "" });
  const app = await site(
    { "/": link("/a.css"), "/a.css": STOCK },
    { "content-security-policy": "style-src 'self'" },
  );
  const page = await edit(app, "", { "site.scss": `$primary: #7a1f5c;\n@import url("${fonts}/font.css");` });
  await page.shows("--bs-primary", "#7a1f5c");
  await until(async () => expect(await notices(page)).toContain(`Content Security Policy blocks ${fonts}.`));
});

test("a relative URL in the theme leads where it does from the app's stylesheet", async () => {
  const app = await site({
    "/": `${link("/static/css/a.css")}<p class="logo">A</p>`,
    "/static/css/a.css": STOCK,
  });
  const page = await edit(app, "", {
    "site.scss":
      '@import "bootstrap/scss/bootstrap";\n.logo { background-image: url("../img/logo.svg?v=2"); }',
  });
  await page.shows("background-image", `url("${new URL("/static/img/logo.svg?v=2", page.url())}")`, "p");
});

test("a link that a script makes stays in the preview, and the editor says when the frame has left it", async () => {
  const other = await site({ "/": "Elsewhere" });
  const app = await site({
    "/": `${link("/a.css")}<a>Next</a>`,
    "/next": `${link("/a.css")}<a href="${other}">Away</a>`,
    "/a.css": STOCK,
  });
  const page = await edit(app);
  await page.themed().$eval("a", (a, href) => (a.href = href), `${app}/next`);
  await page.themed().click("text=Next");
  await page.themed().waitForURL(new URL("/next", page.url()).href);
  await page.themed().click("text=Away");
  await until(async () => expect(await notices(page)).toContain("The frame has left the app"));
});

test("the style that Vite injects is replaced, also after a hot update over its own WebSocket", async () => {
  const dir = project({
    "index.html": '<!doctype html><script type="module" src="/main.js"></script><p>A</p><input>',
    "main.js": 'import "./vendor.css"; import "./own.css";',
    "vendor.css": `${STOCK}\np { left: 1px }`,
    "own.css": "p { margin-bottom: 3px }",
  });
  const vite = await createServer({
    root: dir.root,
    configFile: false,
    logLevel: "silent",
    server: { host: "127.0.0.1", port: 0 },
  });
  onTestFinished(() => vite.close());
  const page = await edit((await vite.listen()).resolvedUrls.local[0]);
  await page.shows("--bs-primary", "#7a1f5c");
  await page.shows("margin-bottom", "3px", "p");
  await page.shows("left", "auto", "p");
  await page.themed().fill("input", "kept");

  dir.write("vendor.css", `${STOCK}\np { left: 2px }`);
  await until(async () =>
    expect(await page.themed().textContent("style[data-vite-dev-id$='vendor.css']")).toContain("left: 2px"),
  );
  await page.enter("Primary", "#1f7a5c");
  await page.shows("--bs-primary", "#1f7a5c");
  expect(await computed(page.themed(), "p", "left")).toBe("auto");
  expect([await page.themed().inputValue("input"), await notices(page)]).toEqual(["kept", ""]);
});
