import { expect, test } from "vitest";
import { tags } from "../../src/html/index.js";
import { effect, signal } from "../../src/live/index.js";
import { startApp, until } from "./support.js";
import { connected, open, settled, withPing } from "./tab.js";

const { a, button, div, h2, input, option, select, textarea } = tags;

async function reconnect(page, sessions) {
  const count = sessions.length;
  sessions.at(-1).close(1012);
  await until(() => expect(sessions).toHaveLength(count + 1));
  await connected(page);
  await settled(page);
}

test("after a restart, an output that comes back as it was keeps what the user entered, once", async () => {
  const names = ["text", "untouched", "box", "radio", "pick", "late", "nested"];
  const renders = signal(0);
  let values;
  const options = withPing({
    page: [div({ id: "out" }), button({ name: "reset" }, "Reset")],
    server(session) {
      effect(() => (values = names.map((name) => session.input(name).value)));
      session.output("out", () => [
        input({ name: "text", value: "default", title: renders.value + session.input("reset").value }),
        input({ name: "untouched", value: "as it was" }),
        input({ name: "box", type: "checkbox", checked: true }),
        ["a", "b"].map((value) => input({ name: "radio", type: "radio", value, checked: value === "a" })),
        select({ name: "pick" }, option("a"), option("b")),
        select({ name: "late" }),
        a({ href: session.dynamicRoute("file", () => new Response()) }),
        session.output("inner", () => textarea({ name: "nested" })),
      ]);
    },
  });
  const first = await startApp(options);
  const page = await open(first.url);
  await page.uncheck("[name=box]");
  await page.check("[name=radio][value=b]");
  first.sessions[0].sendInputMessage("late", { options: ["a", "b"] });
  for (const name of ["pick", "late"]) await page.selectOption(`[name=${name}]`, "b");
  await page.fill("[name=nested]", "deep");

  await first.app.close();
  await connected(page, false);
  await page.fill("[name=text]", "typed while down");
  const second = await startApp({ ...options, port: Number(new URL(first.url).port) });
  await connected(page);
  await settled(page);
  second.sessions[0].sendInputMessage("late", { options: ["a", "b"] });
  await settled(page);
  await page.keyboard.type("!");
  await until(() => expect(values).toEqual(["typed while down!", "as it was", false, "b", "b", "b", "deep"]));
  expect(await page.getByRole("alert").count()).toBe(0);

  await page.click("[name=reset]");
  await until(() => expect(values).toEqual(["default", "as it was", true, "a", "a", "", ""]));
});

/** Two buttons that open a record each. `heard` has every note that a session got, with its open record. */
async function startEditor(editor, { start, notes = { A: "A's note", B: "B's note" } } = {}) {
  const heard = [];
  const app = await startApp(
    withPing({
      page: [["A", "B"].map((name) => button({ name }, name)), div({ id: "editor" })],
      server(session) {
        const current = signal(start);
        for (const name of ["A", "B"]) effect(() => session.input(name).value && (current.value = name));
        effect(() => heard.push(`${current.peek()}: ${session.input("note").value}`));
        session.output("editor", () => current.value && editor(current.value, notes[current.value], session));
      },
    }),
  );
  const page = await open(app.url);
  const show = (name) => page.click(`[name=${name}]`).then(() => settled(page));
  return { ...app, page, heard, show };
}

const plain = (_, note) => textarea({ name: "note" }, note);
const empty = { A: "", B: "" };

test.each([
  ["opened afterwards", plain, {}],
  ["open from the start", plain, { start: "A" }],
  ["with the very same HTML", plain, { start: "A", notes: empty }],
  ["told apart by a heading", (name) => [h2(name), plain()], { start: "A", notes: empty }],
  [
    "told apart by an output around it",
    (name, _, session) => [h2(name), session.output("inner", plain)],
    { start: "A", notes: empty },
  ],
])("a draft does not move to another record, %s", async (_, editor, options) => {
  const { page, sessions, heard, show } = await startEditor(editor, options);
  await show("B");
  await page.fill("textarea", "B's draft");
  await expect.poll(() => heard, { timeout: 30_000 }).toContain("B: B's draft");
  await reconnect(page, sessions);
  await page.keyboard.type("more");
  await show("A");
  expect(await page.inputValue("textarea")).toBe(options.notes?.A ?? "A's note");
  expect(heard.filter((line) => /draft|more/.test(line))).toEqual(["B: B's draft"]);
});

test.each([
  ["by way of a third", ["[name=C]", "[name=B]"], empty],
  ["by a button inside the editor", ["[name=next]"], empty],
  ["by a request", ["#open"], empty],
  ["by a request, with other HTML", ["#open"], { A: "", B: "old" }],
])("a draft stays with a record that was opened %s", async (_, steps, notes) => {
  const saved = [];
  const { url, sessions } = await startApp(
    withPing({
      page: [
        ["B", "C"].map((name) => button({ name }, name)),
        button({ id: "open", onclick: "bootlace.request('open', 'B')" }, "Open"),
        div({ id: "editor" }),
      ],
      server(session) {
        const current = signal("A");
        for (const [name, record] of Object.entries({ B: "B", C: "C", next: "B" }))
          effect(() => session.input(name).value && (current.value = record));
        session.setMessageHandler("open", (record) => (current.value = record));
        effect(() => session.input("note").value === "draft" && saved.push(current.peek()));
        session.output("editor", () => [
          textarea({ name: "note" }, notes[current.value] ?? "C's note"),
          button({ name: "next" }, "Next"),
        ]);
      },
    }),
  );
  const page = await open(url);
  for (const selector of steps) await page.click(selector).then(() => settled(page));
  await page.fill("textarea", "draft");
  await settled(page);
  await reconnect(page, sessions);
  expect([await page.inputValue("textarea"), saved]).toEqual(["", ["B"]]);
});

test("a record's inner output is empty while it loads, and does not show the last record's", async () => {
  const { page, show, heard } = await startEditor((name, note, session) => [
    h2(name),
    session.output("inner", () => (name === "A" ? plain(name, note) : new Promise(() => {}))),
  ]);
  await show("A");
  await page.fill("textarea", "A's draft");
  await show("B");
  expect([await page.innerText("#editor"), await page.locator("textarea").count()]).toEqual(["B", 0]);
  expect(heard.filter((line) => line.startsWith("B"))).toEqual([]);
});

test("what was picked for one record does not move to another", async () => {
  const { page, sessions, show } = await startEditor((name) => [
    h2(name),
    input({ type: "checkbox", name: "paid" }),
    ["x", "y"].map((value) => input({ type: "radio", name: "kind", value })),
    select({ name: "size" }, option("S"), option("L")),
  ]);
  await show("B");
  await page.check("[name=paid]");
  await page.check("[value=y]");
  await page.selectOption("select", "L");
  await reconnect(page, sessions);
  await show("A");
  expect([await page.locator("input:checked").count(), await page.inputValue("select")]).toEqual([0, "S"]);
});

test("a draft in an inner output returns with its caret, where the app remembers the open record", async () => {
  const current = signal();
  const { url, sessions } = await startApp(
    withPing({
      page: [button({ name: "B" }, "B"), div({ id: "editor" })],
      server(session) {
        effect(() => session.input("B").value && (current.value = "B"));
        const slowly = () => new Promise((resolve) => setTimeout(resolve, 20, plain()));
        session.output("editor", () => current.value && [h2(current.value), session.output("inner", slowly)]);
      },
    }),
  );
  const page = await open(url);
  await page.click("[name=B]");
  await page.fill("textarea", "drft");
  for (const key of ["ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  await page.$eval("textarea", (field) => (field.className = "old"));
  await reconnect(page, sessions);
  await page.waitForSelector("textarea:not(.old)");
  await page.keyboard.type("a");
  await until(() => expect(sessions[1].input("note").peek()).toBe("draft"));
});

/** Delete opens a scope that asks. With `inOutput`, the Yes button is in an output of that scope. */
async function startList(inOutput, yes = button({ name: "confirm-yes" }, "Yes")) {
  const deleted = [];
  const app = await startApp(
    withPing({
      page: [["A", "B"].map((name) => button({ name }, name)), div({ id: "confirm-box" }), !inOutput && yes],
      server(session) {
        const ask = (name) =>
          session.scope("confirm", (scope) => {
            if (inOutput) scope.output("box", () => yes);
            effect(() => scope.input("yes").value && (deleted.push(name), scope.destroy()));
          });
        for (const name of ["A", "B"]) effect(() => session.input(name).value && ask(name));
      },
    }),
  );
  const page = await open(app.url);
  const click = (name) => page.click(`[name=${name}]`).then(() => settled(page));
  return { ...app, page, deleted, click };
}

test.each([
  ["in its output", true, ["A", "confirm-yes", "B"]],
  ["on the page", false, ["A", "confirm-yes", "B"]],
  ["that was clicked once too often", false, ["A", "confirm-yes", "confirm-yes", "B"]],
])("a new scope's button %s starts with no clicks", async (_, inOutput, names) => {
  const { deleted, click } = await startList(inOutput);
  for (const name of names) await click(name);
  expect(deleted).toEqual(["A"]);
  await click("confirm-yes");
  expect(deleted).toEqual(["A", "B"]);
});

test("a new scope does not get what setInput gave the last one", async () => {
  const yes = a({ name: "yes", onclick: "bootlace.setInput('confirm-yes', true)" }, "Yes");
  const { deleted, click } = await startList(true, yes);
  for (const name of ["A", "yes", "B"]) await click(name);
  expect(deleted).toEqual(["A"]);
  await click("yes");
  expect(deleted).toEqual(["A", "B"]);
});

test("a button that the last session left on the page does nothing", async () => {
  const { page, sessions, deleted, click } = await startList(true);
  await click("A");
  await reconnect(page, sessions);
  await click("confirm-yes");
  expect(sessions[1].input("confirm-yes").peek()).toBeFalsy();
  await click("B");
  expect(deleted).toEqual([]);
  await click("confirm-yes");
  expect(deleted).toEqual(["B"]);
});

test("a scope that replaces another at once does not get its tick, and the root counts every click", async () => {
  const seen = [];
  const { url, sessions } = await startApp(
    withPing({
      page: [button({ name: "step-next" }, "Next"), div({ id: "step-box" })],
      server(session) {
        effect(() => {
          const step = session.input("step-next").value;
          const scope = session.scope("step", (scope) => {
            scope.output("box", () => input({ type: "checkbox", name: scope.ns("agree") }));
            effect(() => scope.input("agree").value && seen.push([step, scope.input("next").peek()]));
          });
          return () => scope.destroy();
        });
      },
    }),
  );
  const page = await open(url);
  for (const selector of ["button", "[type=checkbox]", "button"]) {
    await page.click(selector);
    await settled(page);
  }
  expect([seen, sessions[0].input("step-next").peek()]).toEqual([[[1, 0]], 2]);
});
