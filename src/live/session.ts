import type { CompileOptions } from "../compile/types.js";
import { usageError } from "../support/errors.js";
import { tagList, tags, type Child, type Tag } from "../html/index.js";
import type { ThemeProvider } from "../pages/theme/types.js";
import { isTheme, type Theme } from "../theme/theme.js";
import type { Connection } from "./connection.js";
import { downloadResponse } from "./download.js";
import type { ThemeSwap } from "./messages.js";
import { checkedFunction, checkedName, namespaced } from "./names.js";
import type { Owner } from "./owner.js";
import { CLOSE, LIVE_PATH } from "./protocol.js";
import { lookOf, type ThemeChoice, type Publisher } from "./publisher.js";
import { ownedEffect } from "./reactive.js";
import type {
  Cancel,
  Download,
  FlushOptions,
  InputMessage,
  MessageHandler,
  ReadonlySignal,
  RouteHandler,
  Session,
} from "./types.js";

const SENDABLE_CODES = [1000, 1001, 1002, 1003, 1007, 1008, 1009, 1010, 1011, 1012, 1013, 1014];
const FAILED_OUTPUT = '<p class="text-danger" role="alert">This part of the page could not be shown.</p>';

/** A tab's root scope, or one of its descendants. */
export class LiveSession implements Session {
  readonly #connection: Connection;
  readonly #publisher: Publisher;
  readonly #owner: Owner;
  readonly #prefix: string;
  readonly #children = new Map<string, LiveSession>();

  constructor(connection: Connection, publisher: Publisher, owner = connection.owner, prefix = "") {
    this.#connection = connection;
    this.#publisher = publisher;
    this.#owner = owner;
    this.#prefix = prefix;
  }

  isStubSession(): boolean {
    return false;
  }

  ns(name: string): string {
    return namespaced(this.#prefix, name);
  }

  scope(name: string, setup?: (scope: Session) => unknown): Session {
    const scope = this.#children.get(name) ?? this.#addChild(name);
    if (setup && !scope.#owner.destroyed) scope.#owner.guard(() => setup(scope));
    return scope;
  }

  run<T>(fn: () => T): T {
    return this.#owner.enter(fn);
  }

  input<T>(name: string): ReadonlySignal<T | undefined> {
    return this.#connection.inputs.view(this.#owner, this.ns(name)) as ReadonlySignal<T | undefined>;
  }

  output(name: string, render: () => Child | Promise<Child>): Tag {
    checkedFunction("output", render);
    const id = this.ns(name);
    const show = (html: string, head = ""): void => this.#connection.send({ type: "output", id, html, head });
    let latest: object | undefined;
    const update = async (): Promise<void> => {
      const run = (latest = {});
      try {
        const content = tagList(await render());
        while (run === latest) {
          const { look, base } = this.#connection;
          const { html, head, widgets } = await this.#publisher.fragment(content, this.#look(), base);
          // A theme that was set meanwhile has not heard of this output's themed components.
          if (run !== latest || (widgets.length > 0 && look !== this.#connection.look)) continue;
          for (const widget of widgets) this.#connection.widgets.add(widget);
          return show(html, head);
        }
      } catch (error) {
        if (run !== latest) return;
        this.#owner.report(error);
        show(FAILED_OUTPUT);
      }
    };
    const stop = ownedEffect(this.#owner, update);
    const { outputs } = this.#connection;
    // An output inside another is made again at each render of that one.
    const before = outputs.get(id);
    if (before?.owner === this.#owner) before.value.isRenewed = true;
    const state = { isRenewed: false };
    outputs.set(this.#owner, id, state, () => {
      stop();
      latest = undefined;
      this.#connection.send({ type: "output", id, html: "", head: "", ...state });
    });
    return tags.div({ id });
  }

  setTheme(theme: Theme | ThemeProvider, options: CompileOptions = {}): Promise<boolean> {
    const swapped = this.#swapTheme(theme, options);
    return reportIfIgnored(swapped, this.#owner.report);
  }

  sendCustomMessage(type: string, message: unknown = null): void {
    const name = checkedName(type);
    if (!this.#owner.destroyed) this.#connection.send({ type: "custom", name, message });
  }

  sendInputMessage(name: string, message: InputMessage): void {
    if (!this.#owner.destroyed) this.#connection.send({ type: "input", name: this.ns(name), message });
  }

  setMessageHandler(name: string, handler: MessageHandler | null): string {
    const { handlers } = this.#connection;
    const fullName = this.ns(name);
    if (this.#owner.destroyed) return fullName;
    if (handler === null) handlers.delete(fullName);
    else handlers.set(this.#owner, fullName, checkedFunction("setMessageHandler", handler));
    return fullName;
  }

  dynamicRoute(name: string, handler: RouteHandler): string {
    return this.#route(this.ns(name), checkedFunction("dynamicRoute", handler));
  }

  download(name: string, download: Download): string {
    checkedFunction("download's content", download?.content);
    const id = this.ns(name);
    const link = (url: string | null): void => this.#connection.send({ type: "download", id, url });
    const url = this.#route(
      id,
      () => downloadResponse(download),
      () => link(null),
    );
    if (!this.#owner.destroyed) link(url);
    return url;
  }

  onFlush(callback: () => unknown, { once = true }: FlushOptions = {}): Cancel {
    return this.#connection.hooks.flush.add(this.#owner, checkedFunction("onFlush", callback), once);
  }

  onFlushed(callback: () => unknown, { once = true }: FlushOptions = {}): Cancel {
    return this.#connection.hooks.flushed.add(this.#owner, checkedFunction("onFlushed", callback), once);
  }

  onEnded(callback: () => unknown): Cancel {
    checkedFunction("onEnded", callback);
    if (!this.#connection.ended) return this.#connection.hooks.ended.add(this.#owner, callback, true);
    // An asynchronous server function may get here after the tab has gone, and still has to clean up.
    this.#owner.guard(callback);
    return () => {};
  }

  onDestroy(callback: () => unknown): Cancel {
    return this.#owner.onDestroy(checkedFunction("onDestroy", callback));
  }

  destroy(): void {
    if (this.#owner === this.#connection.owner) this.close();
    else this.#owner.destroy();
  }

  close(code: number = CLOSE.normal): void {
    if (!SENDABLE_CODES.includes(code) && !(Number.isInteger(code) && code >= 3000 && code <= 4999)) {
      throw usageError(`${code} is not a WebSocket close code. Use 1000, or one from 3000 to 4999.`);
    }
    this.#connection.close(code);
  }

  #look(): ThemeChoice {
    const { theme, compile } = this.#publisher.pageLook;
    return this.#connection.look ?? { theme, compile: { ...compile, rtl: this.#connection.rtl } };
  }

  #addChild(name: string): LiveSession {
    const prefix = this.ns(name);
    const owner = this.#owner.child(`the scope "${prefix}"`);
    this.#connection.inputs.begin(owner);
    const scope = new LiveSession(this.#connection, this.#publisher, owner, prefix);
    this.#children.set(name, scope);
    owner.own(() => this.#children.delete(name));
    return scope;
  }

  #route(name: string, handler: RouteHandler, onRemove?: () => void): string {
    const key = encodeURIComponent(name).replaceAll(".", "%2E");
    this.#connection.routes.set(this.#owner, `r-${key}`, handler, onRemove);
    return `${this.#connection.base}${LIVE_PATH}/${this.#connection.token}/r-${key}`;
  }

  async #swapTheme(theme: Theme | ThemeProvider, options: CompileOptions): Promise<boolean> {
    if (!isTheme(theme) && typeof theme?.dependencies !== "function") {
      throw usageError('setTheme() takes a Theme, such as new Theme("darkly"), or a theme provider.');
    }
    const connection = this.#connection;
    if (connection.ended || this.#owner.destroyed) return false;
    connection.theming?.abort();
    const own = (connection.theming = new AbortController());
    const abort = (): void => own.abort();
    if (options.signal?.aborted) abort();
    options.signal?.addEventListener("abort", abort);
    const release = this.#owner.own(abort);
    try {
      const rtl = options.rtl ?? connection.rtl;
      const compile = { ...this.#publisher.pageLook.compile, ...options, rtl };
      const style = await this.#publisher.style(theme, { ...compile, signal: own.signal }, connection.base);
      const look = lookOf(theme, compile);
      const widgets: ThemeSwap["widgets"] = {};
      // The loop also reaches those that outputs add while it waits.
      for (const id of connection.widgets) {
        const stylesheets = await this.#publisher.widgetStyles(id, look, connection.base, own.signal);
        if (stylesheets) widgets[id] = stylesheets;
      }
      if (own.signal.aborted) return false;
      connection.look = look;
      connection.send({ type: "theme", ...style, rtl, widgets });
      return true;
    } catch (error) {
      if (own.signal.aborted) return false;
      throw error;
    } finally {
      options.signal?.removeEventListener("abort", abort);
      release();
    }
  }
}

/** A rejection that nobody waits for would end the process, and with it every other session. */
function reportIfIgnored<T>(promise: Promise<T>, report: (error: unknown) => void): Promise<T> {
  let followed = false;
  // `await` skips `then` on a plain promise, but calls it on one of a subclass.
  class Watched extends Promise<T> {
    static override readonly [Symbol.species] = Promise;
    override then: Promise<T>["then"] = (onValue, onError) => {
      followed = true;
      return promise.then(onValue, onError);
    };
  }
  promise.catch((error) => setImmediate(() => followed || report(error)));
  return new Watched(() => {});
}
