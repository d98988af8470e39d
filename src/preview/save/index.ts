// Shows a tab the patch for its edits, and writes that very patch when it asks.
import { randomUUID } from "node:crypto";
import * as path from "node:path";
import type { Session } from "../../live/types.js";
import { BootlaceError, displayPath } from "../../support/errors.js";
import { decodeText, isFile, readBytes } from "../../support/files.js";
import { patchOf, writeAll } from "../../upgrade/changes.js";
import type { Requests } from "../messages.js";
import type { Shown } from "../show.js";
import { messageOf } from "../sift.js";
import { planSave, type Plan } from "./plan.js";

const NOT_LOCAL = "Other machines can reach this preview, so it writes no files. Start it without --host.";

const changedMeanwhile = (what: string): BootlaceError =>
  new BootlaceError(
    `${what} changed after this patch was made, so nothing was written. Press Save for a new one.`,
  );

/** These requests come over the session's socket, which the guards on host and origin have let in. */
export function offerSaving(
  session: Session,
  settled: () => Promise<Shown | undefined>,
  isLocal: boolean,
): void {
  let offered: (Plan & { id: string; shown: Shown }) | undefined;

  async function patch(): Promise<ReturnType<Requests["patch"]>> {
    const shown = await settled();
    if (!shown) throw new BootlaceError("There is nothing to save until the theme builds.");
    const { id, files, unsaved } = (offered = { ...(await planSave(shown)), id: randomUUID(), shown });
    const { root } = shown.theme;
    const asText = (bytes: Buffer = Buffer.of()): Buffer => Buffer.from(decodeText(bytes));
    return {
      id,
      files: files.map(({ file, before, after }) => ({
        name: path.relative(root, file).replaceAll(path.sep, "/"),
        patch: patchOf([{ file, before: asText(before), after: asText(after) }], root).toString(),
      })),
      unsaved,
      isPlain: (await shown.saved.variables()).own.isPlain,
      refusal: isLocal ? undefined : NOT_LOCAL,
    };
  }

  async function save(id: unknown): Promise<ReturnType<Requests["save"]>> {
    if (!isLocal) throw new BootlaceError(NOT_LOCAL);
    const plan = offered;
    if (!plan || plan.id !== id)
      throw new BootlaceError("This patch is out of date. Press Save for a new one.");
    offered = undefined;
    const [now, { own }] = [await settled(), await plan.shown.saved.variables()];
    const stale = plan.files.find(({ file, before }) => !isFile(file) || !before?.equals(readBytes(file)));
    const file = stale?.file ?? own.changedFile();
    if (file !== undefined) throw changedMeanwhile(displayPath(file));
    if (now?.compiled.hash !== plan.shown.compiled.hash) throw changedMeanwhile("The theme");
    writeAll(plan.files);
    return { saved: plan.saved };
  }

  for (const [name, answer] of Object.entries({ patch, save })) {
    session.setMessageHandler(name, (argument) =>
      answer(argument).catch((error: unknown) => {
        if (error instanceof BootlaceError) return { error: messageOf(error) };
        throw error;
      }),
    );
  }
}
