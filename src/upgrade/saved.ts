// A file as it was saved. Its text is edited, and every byte outside the edits stays as it is.
import { isUtf8 } from "node:buffer";
import { MagicString } from "magic-string";
import { floorIndex } from "../sass/syntax/document.js";
import { normalizeText } from "../support/encoding.js";
import type { Edit } from "./types.js";

interface Codec {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

const codec = (name: BufferEncoding): Codec => ({
  decode: (bytes) => bytes.toString(name),
  encode: (text) => Buffer.from(text, name),
});

const UTF16_BE: Codec = {
  decode: (bytes) => Buffer.from(bytes).swap16().toString("utf16le"),
  encode: (text) => Buffer.from(text, "utf16le").swap16(),
};

function codecOf(bytes: Buffer): Codec {
  const start = bytes.length % 2 === 0 ? bytes.toString("hex", 0, 2) : "";
  if (/^(?:fffe|..00)$/.test(start)) return codec("utf16le");
  if (/^(?:feff|00..)$/.test(start)) return UTF16_BE;
  // Latin-1 has a character for each byte, so a file in any older encoding comes back as it was.
  return codec(isUtf8(bytes) ? "utf8" : "latin1");
}

export function textOf(bytes: Buffer): string {
  return normalizeText(codecOf(bytes).decode(bytes));
}

/** The file with these edits, whose offsets count in {@link textOf}. */
export function editedBytes(bytes: Buffer, edits: readonly Edit[]): Buffer {
  const { decode, encode } = codecOf(bytes);
  const raw = decode(bytes);
  const marks = /^\uFEFF*/.exec(raw)?.[0].length ?? 0;
  // The offsets in the text from which on the file has one more character.
  const shifts = [0, ...Array.from(raw.matchAll(/\r\n/g), ({ index }, count) => index - marks - count + 1)];
  const inFile = (offset: number): number => offset + marks + floorIndex(shifts, offset);
  const lineEnd = /\r\n?|\n/.exec(raw)?.[0] ?? "\n";
  const result = new MagicString(raw);
  for (const { start, end, text } of edits) {
    const [from, to, written] = [inFile(start), inFile(end), text.replaceAll("\n", lineEnd)];
    if (from === to) result.appendLeft(from, written);
    else result.update(from, to, written);
  }
  return encode(result.toString());
}
