// How a file's state is seen, and who hears of each look. The cache goes by content instead; see Inputs.
import * as fs from "node:fs";

type Listener = (file: string, stats: fs.Stats | undefined) => void;

// A config file may load its own copy of Bootlace, whose looks count too.
const listeners = ((globalThis as Record<symbol, Set<Listener> | undefined>)[Symbol.for("bootlace.looks")] ??=
  new Set());

/** Calls `listener` whenever anything in this process looks for a file or is about to read it. Returns its end. */
export function onLook(listener: Listener): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** What is at a path. Never throws, and tells no one. */
export function peek(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** What is at a path that a build depends on. */
export function look(file: string): fs.Stats | undefined {
  const stats = peek(file);
  for (const listener of listeners) listener(file, stats);
  return stats;
}

/** Changes whenever the file does. The change time moves even when a tool puts the modification time back. */
export function stampOf(stats: fs.Stats | undefined): string {
  return stats === undefined ? "" : `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

/** Whether any write after `time` is sure to change the stamp. One within a tick of the file system's clock may not. */
export function isSettled({ ctimeMs }: fs.Stats, time: number): boolean {
  return ctimeMs < time - (ctimeMs % 1000 === 0 ? 2000 : 50);
}
