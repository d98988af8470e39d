// The Contrast tab: the audit of the stylesheet on screen, for the colour mode on screen.
import type { Contrast, Fix, Fixes, Pair } from "../../preview/messages.js";
import { byId, element, plural } from "./elements.js";
import { request } from "./server.js";
import { change, onChange, shownMode, state, update } from "./state.js";

const passing = element("details");
const readable = byId<HTMLInputElement>("readable");
let found: Fixes | undefined;
/** The revision that the last fix made. The other suggestions stay through it, until they are found anew. */
let afterFix = -1;
let searches = 0;

const isReadable = (): boolean =>
  (state.changes["--readable"] ?? state.result?.saved.readable ?? "off") !== "off";

function setReadable(isOn: boolean): void {
  const isSaved = isOn === (state.result?.saved.readable !== undefined);
  change({ "--readable": isSaved ? "" : isOn ? "AA" : "off" });
}

function fixButton({ variable, color, changes }: Fix): HTMLElement {
  const onclick = (): void => {
    change(changes);
    afterFix = state.revision;
  };
  return element("button", { type: "button", className: "fix", onclick }, `Set $${variable} to ${color}`);
}

/** One row for all the pairs of the same two colours. */
function rows(pairs: readonly Pair[], fixes: readonly Fix[] = []): HTMLElement[] {
  const groups = new Map<string, [Pair, ...Pair[]]>();
  for (const pair of pairs.toSorted(
    (a, b) => Number(b.isOwn) - Number(a.isOwn) || a.ratio - b.ratio || a.id.length - b.id.length,
  )) {
    const key = pair.foreground + pair.background;
    const group = groups.get(key);
    if (group) group.push(pair);
    else groups.set(key, [pair]);
  }
  return [...groups.values()].map((group) => {
    const [{ id, foreground, background, ratio, required, passes }, ...others] = group;
    const fix = group.flatMap((pair) => fixes.filter((each) => each.id === pair.id))[0];
    const more = { className: "hint", title: others.map((pair) => pair.id).join(", ") };
    const style = { color: foreground, backgroundColor: background };
    const row = element(
      "div",
      { className: "pair" },
      element("span", { className: "sample", style, ariaHidden: "true" }, "Aa"),
      element(
        "span",
        {},
        element("span", {}, id),
        others.length > 0 && element("span", more, ` and ${others.length} more`),
      ),
      element("span", { className: "ratio", title: `It needs ${required}:1` }, `${ratio.toFixed(2)}:1`),
      fix && fixButton(fix),
      fix?.costs[0] !== undefined &&
        element("span", { className: "hint cost" }, `Then ${fix.costs.join(", ")} fails, as in the preset.`),
    );
    row.toggleAttribute("data-fails", !passes);
    return row;
  });
}

async function findFixes(): Promise<void> {
  const search = ++searches;
  byId("suggest").textContent = "Trying colours";
  const fixes = await request("fixes", shownMode()).catch(() => undefined);
  if (search !== searches) return;
  found = fixes ?? found;
  byId("suggest").textContent = "Suggest fixes";
  update({});
}

function render({ pairs: all, level, adjusted, error }: Contrast, fixes: readonly Fix[] | undefined): void {
  const mode = shownMode();
  const pairs = all.filter((pair) => pair.mode === mode);
  const failed = pairs.filter(({ passes }) => !passes);
  const passed = pairs.filter(({ passes }) => passes);
  byId("failures").textContent = String(failed.length);
  byId("failures").hidden = failed.length === 0;
  byId("suggest").hidden = failed.length === 0 || fixes !== undefined;
  byId("verdict").textContent = failed.length
    ? `${failed.length} of ${plural(pairs.length, "pair")} below WCAG ${level} in ${mode} mode`
    : `All ${plural(pairs.length, "pair")} meet WCAG ${level} in ${mode} mode`;
  if (pairs.length === 0) byId("verdict").textContent = error ?? `The theme has no ${mode} mode.`;
  const hints = [
    adjusted > 0 && `Readable text has changed ${plural(adjusted, "colour")}.`,
    fixes &&
      fixes.length < failed.length &&
      "A pair has a suggestion only where that spoils none that the preset gets right.",
  ];
  byId("contrast-hint").textContent = hints.filter(Boolean).join(" ");
  passing.replaceChildren(element("summary", {}, `${passed.length} passing`), ...rows(passed));
  passing.hidden = passed.length === 0;
  byId("pairs").replaceChildren(...rows(failed, fixes), passing);
}

export function startContrast(): void {
  byId("suggest").onclick = findFixes;
  byId("mend").onclick = () => setReadable(true);
  readable.onchange = () => setReadable(readable.checked);
  let shown: unknown[] = [];
  onChange(() => {
    const { contrast, changes, revision } = state;
    readable.checked = isReadable();
    readable.closest("label")?.toggleAttribute("data-edited", "--readable" in changes);
    byId("mend").hidden = isReadable() || !contrast?.pairs.some(({ passes }) => !passes);
    if (!contrast) return;
    const isCurrent = found?.hash === contrast.hash;
    const fixes =
      found?.mode === shownMode() && (isCurrent || afterFix === revision) ? found.fixes : undefined;
    const next = [contrast, shownMode(), fixes];
    if (next.every((each, index) => each === shown[index])) return;
    shown = next;
    render(contrast, fixes);
    if (fixes && !isCurrent && !byId("failures").hidden) void findFixes();
  });
}
