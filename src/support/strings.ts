/** The part of a text from the offset `start` up to `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/**
 * A copy to keep. V8 holds on to the whole of a text that a part was cut from, and takes two bytes for each
 * character of that part if any character of the whole needed them, as one in Bootstrap's CSS does.
 */
export function detached(text: string): string {
  return /[^\0-\x7f]/.test(text) ? ` ${text}`.slice(1) : Buffer.from(text, "latin1").toString("latin1");
}
