import { fileURLToPath } from "node:url";
import { loadBundle } from "../support/bundles.js";

loadBundle(fileURLToPath(new URL("cli.js", import.meta.url)), (url) => import(url));
