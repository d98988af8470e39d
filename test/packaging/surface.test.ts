import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { apiReport, REPORT_FILE } from "../../scripts/api-report.js";

test("the public surface is the one in api-report.txt", async () => {
  const checkedIn = readFileSync(REPORT_FILE, "utf8").replaceAll("\r\n", "\n");
  expect(await apiReport(), "If the change is meant, run `npm run api-report`").toBe(checkedIn);
});
