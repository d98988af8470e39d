// The flags that `audit` and `diff` share.
import { Option } from "commander";

export function levelOption(): Option {
  const level = new Option("--level <level>", "the WCAG level to meet").choices(["AA", "AAA"]).default("AA");
  const parseLevel = level.parseArg;
  return level.argParser((text: string) => parseLevel?.(text.toUpperCase(), ""));
}

export const modeOption = (): Option =>
  new Option("--mode <mode>", "check the contrast of one colour mode (default: all)").choices([
    "light",
    "dark",
  ]);
