// Vite's module runner (SSR, Vitest) wraps each module in a function, so there only its caller shows.
const MODULE_RUNNER = "runInlinedModule";

/** Whether a module's top level is on the stack, nearer than any function called `boundary`. */
export function calledByModuleTopLevel(boundary: string): boolean {
  for (const site of callSites()) {
    const name = site.getFunctionName();
    if (name === boundary) return false;
    if (name?.endsWith(MODULE_RUNNER)) return true;
    // V8 shows a module's body as a nameless function that starts at the file's first character.
    if (!name && site.getEnclosingLineNumber() === 1 && site.getEnclosingColumnNumber() === 1) return true;
  }
  return false;
}

function callSites(): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.prepareStackTrace = (_, sites) => sites;
    Error.stackTraceLimit = Infinity;
    return new Error().stack as unknown as NodeJS.CallSite[];
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}
