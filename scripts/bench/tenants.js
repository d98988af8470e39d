// A service that themes per customer: its memory, and its answers while it compiles.
import { execFileSync } from "node:child_process";
import { Theme } from "../../dist/index.js";
import { median } from "./measure.js";
import { newColor, scratch } from "./scratch.js";

/** The resident memory of this process and its compilers. */
function megabytes() {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss=,comm="], { encoding: "utf8" })
    .trim()
    .split("\n");
  const ours = rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([pid, parent, , name]) => name !== "ps" && [pid, parent].includes(String(process.pid)));
  return ours.reduce((sum, [, , rss]) => sum + Number(rss), 0) / 1024;
}

export default async function* () {
  process.env.BOOTLACE_CACHE_DIR = scratch();
  const regular = new Theme("flatly").addDefaults({ primary: "#7a1f5c" });
  await regular.compile();
  const waits = [];
  let done = 0;
  for (const total of [100, 1000]) {
    let peak = 0;
    const lane = async () => {
      while (done < total) {
        if (++done % 20 === 0) peak = Math.max(peak, megabytes());
        await new Theme("flatly").addColors({ primary: newColor(), secondary: newColor() }).compile();
        const start = performance.now();
        await regular.compile();
        waits.push(performance.now() - start);
      }
    };
    await Promise.all(Array.from({ length: 8 }, lane));
    yield { name: `Most memory up to ${total} themes, with the compilers`, megabytes: peak, atMost: 400 };
  }
  yield { name: "A cached theme while others compile", time: median(waits) };
}
