import { readFileSync } from "node:fs";
import { parseSync } from "ofx-js";

process.stdout.write(JSON.stringify(parseSync(readFileSync(process.argv[2], "utf8"))));
