import { setTimeout as sleep } from "node:timers/promises";
import { isPlainObject } from "../support/values.js";
import type { Publisher } from "../live/publisher.js";
import { effect } from "../live/reactive.js";
import type { ReadonlySignal, Session } from "../live/types.js";
import { BootlaceError, formatProblem } from "../support/errors.js";
import { parseChanges } from "./changes.js";
import { findFixes, measureContrast } from "./contrast.js";
import { Latest } from "./latest.js";
import type { Messages, Requests, Result } from "./messages.js";
import { providerOf } from "./provider.js";
import { show, type Shown } from "./show.js";
import { colorsOf } from "./showcase.js";
import { messageOf, withoutSetPlace } from "./sift.js";
import { colorInMap, describeModes, variablesForEditor } from "./variables.js";
import type { SavedTheme, ThemeState } from "./watch.js";

/** The variables and the contrast wait for a pause this long, so that they do not slow a drag. */
const PAUSE_MS = 120;

export function send<Name extends keyof Messages>(
  session: Session,
  name: Name,
  message: Messages[Name],
): void {
  session.sendCustomMessage(name, message);
}

/**
 * One tab of the editor. It answers each `EditorInput` with a stylesheet and a `result`, and after a pause
 * with `variables` and `contrast`.
 */
export class Tab {
  readonly #session: Session;
  readonly #compiles: Latest;
  #shown: Shown | undefined;
  #isCurrent = false;
  #inspecting = new AbortController();
  readonly #requests = new Map<string, AbortController>();

  constructor(
    session: Session,
    watched: ReadonlySignal<ThemeState>,
    publisher: Publisher,
    private readonly report: (error: unknown) => void,
  ) {
    this.#session = session;
    this.#compiles = new Latest(report);
    const input = session.input("editor");
    effect(() => {
      const [state, sent] = [watched.value, input.value];
      this.#inspecting.abort();
      this.#compiles.run((signal) => this.#update(state, isPlainObject(sent) ? sent : {}, signal));
    });
    this.#answer("fixes", (shown, mode, signal) =>
      findFixes(
        shown,
        mode === "dark" ? "dark" : "light",
        AbortSignal.any([signal, this.#inspecting.signal]),
      ),
    );
    this.#answer("element", async (shown, spot, signal) =>
      (await import("./element.js")).inspectElement(shown, spot, signal),
    );
    this.#answer("following", (shown, name, signal) => following(shown, String(name), publisher, signal));
    session.onDestroy(() => {
      this.#compiles.stop();
      for (const each of [this.#inspecting, ...this.#requests.values()]) each.abort();
    });
  }

  /** What is on screen once the changes that have arrived are compiled, unless that is an older style. */
  async settled(): Promise<Shown | undefined> {
    await this.#compiles.idle();
    return this.#isCurrent ? this.#shown : undefined;
  }

  async #update(
    { saved, error }: ThemeState,
    input: Record<string, unknown>,
    signal: AbortSignal,
  ): Promise<void> {
    const result: Result = {
      revision: typeof input.revision === "number" ? input.revision : undefined,
      saved: {
        preset: saved.theme.preset,
        mode: saved.theme.mode,
        rtl: saved.options.rtl ?? false,
        readable: saved.theme.options.readable,
        hash: saved.compiled.hash,
      },
      warnings: [],
      rejected: [],
    };
    this.#isCurrent = false;
    try {
      if (error !== undefined) throw error;
      const rtl = typeof input.rtl === "boolean" ? input.rtl : undefined;
      const shown = await show(saved, parseChanges(input.changes), {
        before: this.#shown?.changes,
        rtl,
        signal,
      });
      const { name, theme, compiled, options, rejected } = shown;
      if (!(await this.#session.setTheme(providerOf(theme, compiled), { rtl: options.rtl ?? false, signal })))
        return;
      [this.#shown, this.#isCurrent] = [shown, true];
      send(this.#session, "result", {
        ...result,
        shown: { name, bytes: Buffer.byteLength(compiled.css) },
        warnings: compiled.warnings.map((each) =>
          withoutSetPlace(formatProblem({ ...each, frame: undefined })),
        ),
        rejected,
      });
    } catch (failure) {
      if (signal.aborted) return;
      const from = error === undefined ? "changes" : "files";
      send(this.#session, "result", { ...result, error: { from, message: messageOf(failure) } });
    }
    if (this.#compiles.behind) return;
    const pause = (this.#inspecting = new AbortController()).signal;
    // A tab that opens on an error shows the last good build, so the panel describes that one.
    this.#inspect(this.#shown ?? saved, error === undefined, pause).catch(
      (failure) => pause.aborted || this.report(failure),
    );
  }

  async #inspect(
    { theme, compiled }: Shown | SavedTheme,
    filesBuild: boolean,
    signal: AbortSignal,
  ): Promise<void> {
    await sleep(PAUSE_MS, undefined, { signal });
    if (filesBuild) {
      const variables = await describeModes(theme);
      signal.throwIfAborted();
      send(this.#session, "variables", variablesForEditor(theme, variables));
    }
    // The audit holds the thread, so the variables go out first.
    await sleep(0, undefined, { signal });
    const contrast = await measureContrast({ theme, compiled });
    signal.throwIfAborted();
    send(this.#session, "contrast", contrast);
  }

  /** Answers a request that takes many compiles. A new one takes the place of the one before. */
  #answer<Name extends keyof Requests>(
    name: Name,
    work: (shown: Shown, argument: unknown, signal: AbortSignal) => Promise<ReturnType<Requests[Name]>>,
  ): void {
    this.#session.setMessageHandler(name, async (argument) => {
      this.#requests.get(name)?.abort();
      const own = new AbortController();
      this.#requests.set(name, own);
      try {
        return this.#shown && (await work(this.#shown, argument, own.signal));
      } catch (error) {
        // The editor does without the answer, as for a colour that cannot follow.
        if (error instanceof BootlaceError) return undefined;
        throw error;
      }
    });
  }
}

async function following(
  { saved, theme, base, options, compiled }: Shown,
  name: string,
  publisher: Publisher,
  signal: AbortSignal,
): Promise<readonly string[] | undefined> {
  if (!colorsOf(compiled.css).includes(name) || colorInMap(name, await saved.variables())) return undefined;
  const copy = theme.withOptions({ runtime: [name], passthrough: base.options.passthrough });
  const provider = providerOf(copy, await copy.compile({ ...options, signal }));
  return (await publisher.style(provider, {})).stylesheets;
}
