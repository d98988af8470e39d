import { tags } from "../html/index.js";
import { namespaced } from "./names.js";
import type { Owner } from "./owner.js";
import type { Cancel, Session } from "./types.js";

const nothing = (): void => {};
const never = (): Cancel => nothing;

/** A session without a tab. It gives names and placeholders, because the page's HTML needs those. */
export function stubSession(owner: Owner, prefix = ""): Session {
  const ns = (name: string): string => namespaced(prefix, name);
  return {
    isStubSession: () => true,
    ns,
    scope(name, setup) {
      const scope = stubSession(owner, ns(name));
      if (setup) owner.guard(() => setup(scope));
      return scope;
    },
    run: (fn) => owner.enter(fn),
    input: () => ({ value: undefined, peek: () => undefined }),
    output: (name) => tags.div({ id: ns(name) }),
    setTheme: () => Promise.resolve(false),
    sendCustomMessage: nothing,
    sendInputMessage: nothing,
    setMessageHandler: ns,
    dynamicRoute: () => "",
    download: () => "",
    onFlush: never,
    onFlushed: never,
    onEnded: never,
    onDestroy: never,
    destroy: nothing,
    close: nothing,
  };
}
