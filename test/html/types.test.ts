import { test, expect } from "vitest";
import { installedProject, succeed } from "../support/process.js";

const PAGE = `
import { isTagified, renderFragment, tags, type Child, type Tag, type TagifiedTag } from "bootlace/html";

const Note = ({ tone, children }: { tone: string; children?: Child }) => <b class={["note", tone]}>{children}</b>;
const Later = async () => <i>later</i>;
class Badge {
  constructor(readonly props: { count: number }) {}
  tagify() {
    return (<u>{this.props.count}</u>).tagify();
  }
}

const content = (
  <span aria-hidden={false}>
    <Note tone="warm">{"<"}{[1, null, <br />]}</Note>
    <>
      <Badge count={0} />
      <Later />
    </>
    <label htmlFor="a" className="b" />
  </span>
);
console.log((await renderFragment(content)).html);

export function refused(either: Tag | TagifiedTag) {
  const done = tags.div().tagify();
  // @ts-expect-error
  done.append("x");
  // @ts-expect-error
  done.children.push("x");
  // @ts-expect-error
  done.attrs.id = "x";
  // @ts-expect-error
  const tag: Tag = done;
  // @ts-expect-error
  tags.br("x");
  // @ts-expect-error
  tags.dvi();
  // @ts-expect-error
  tags.div({ tagify: () => tags.p() });
  // @ts-expect-error
  [<dvi />];
  // @ts-expect-error
  [<Note />];
  if (!isTagified(either)) either.append(tag, <my-element />);
}
`;

test("JSX compiles and runs against the built package, whose types refuse what cannot work", async () => {
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    jsx: "react-jsx",
    jsxImportSource: "bootlace/html",
    lib: ["es2023"],
    types: ["node"],
    skipLibCheck: true,
  };
  const dir = installedProject({ "page.tsx": PAGE, "tsconfig.json": JSON.stringify({ compilerOptions }) });
  await succeed("tsc", [], { cwd: dir.root, env: dir.env });
  expect(await succeed(process.execPath, ["page.js"], { cwd: dir.root })).toBe(
    '<span aria-hidden="false"><b class="note warm">&lt;1<br/></b><u>0</u><i>later</i><label for="a" class="b"></label></span>\n',
  );
});
