import type { Command } from "commander";
import type { Io } from "./io.js";

export interface CommandModule {
  /** Gives the command its description, arguments, options and action. */
  define(command: Command, io: Io): void;
}

/** In the order of the help. Only the command that runs is loaded. */
export const COMMANDS: Record<string, () => Promise<CommandModule>> = {
  build: () => import("./build.js"),
  preview: () => import("./preview.js"),

  check: () => import("./check.js"),
  audit: () => import("./audit.js"),
  diff: () => import("./diff.js"),
  vars: () => import("./vars.js"),

  presets: () => import("./presets.js"),
  init: () => import("./init.js"),
  upgrade: () => import("./upgrade.js"),
  cache: () => import("./cache.js"),
};
