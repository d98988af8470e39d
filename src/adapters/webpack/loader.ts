import type { ModuleRequest } from "../core/modules.js";
import { hostOf, SHARED, toLoaderError, type Context } from "./context.js";

/** Makes the module that its query asks for. */
export default function loader(this: Context): void {
  const done = this.async();
  this[SHARED].modules.load(this.getOptions() as ModuleRequest, hostOf(this)).then(
    ({ code, map }) => done(null, code, map && JSON.parse(map)),
    (error: Error) => done(toLoaderError(error)),
  );
}
