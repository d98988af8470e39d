import { processIo } from "./io.js";
import { startNote } from "./repeat.js";
import { run } from "./run.js";

// A command that never settles must not pass for a success.
process.exitCode = 1;
void run(process.argv.slice(2), { ...processIo(), onIdle: startNote() }).then(
  (code) => (process.exitCode = code),
);
