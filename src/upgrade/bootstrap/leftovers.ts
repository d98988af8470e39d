// What a project's Sass needs and Bootstrap 5.3 lacks is copied from the project's own Bootstrap, so that it still builds.
import { STEPS } from "../../bootstrap/renamed.js";
import type { Source } from "../../sass/syntax/document.js";
import { definitions } from "../../sass/syntax/scan.js";
import { statementsIfKnown } from "../../sass/syntax/sources.js";
import { isDefinition } from "../../sass/syntax/statements.js";
import { editedBytes } from "../saved.js";
import { UpgradeDraft } from "./draft.js";
import type { Members } from "./members.js";
import { readSheet } from "./sheet.js";

const HEADING = `// From an older Bootstrap, under the MIT licence: what this project uses and 5.3 lacks.
// Remove each once nothing uses it.`;

/** `old` are Bootstrap's files, in the order in which Sass loads them. */
export function leftoversFrom(old: readonly Source[], members: Members): string | undefined {
  const statements = old.flatMap((source) => statementsIfKnown(source) ?? []);
  const copied = new Map<(typeof statements)[number], string>();
  // Upgrading a copy adds what that needs in turn.
  for (const name of members.missing) {
    for (const statement of statements) {
      const isIt = isDefinition(statement)
        ? definitions(statement.code).has(name)
        : statement.kind === "variable" && `$${statement.assignments[0]?.name}` === name;
      if (!isIt) continue;
      const draft = new UpgradeDraft();
      const code = statement.code
        .replace(/^ *@include deprecate\(.*\n/m, "")
        .replace(/ +$/gm, "")
        .replace(/\n{3,}/g, "\n\n");
      members.upgrade(readSheet("", code, "scss"), STEPS, draft);
      copied.set(statement, editedBytes(Buffer.from(code), draft.edits).toString());
    }
  }
  const texts = statements.flatMap((statement) => copied.get(statement) ?? []);
  return texts.length > 0 ? `${[HEADING, ...texts].join("\n\n")}\n` : undefined;
}
