const { readFileSync } = require("node:fs");
const { Parser } = require("mt940js");

process.stdout.write(JSON.stringify(new Parser().parse(readFileSync(process.argv[2], "utf8"))));
