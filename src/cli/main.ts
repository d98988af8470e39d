import { processIo } from "./io.js";
import { run } from "./run.js";

// A command that never settles must not pass for a success.
process.exitCode = 1;
void run(process.argv.slice(2), processIo()).then((code) => (process.exitCode = code));
