// Prints the Khronos validator's report on each file, as a JSON list.
const { readFileSync } = require("node:fs");
const { validateBytes } = require("gltf-validator");

/** @type {(path: string) => Promise<object>} */
const validate = (path) => validateBytes(new Uint8Array(readFileSync(path)), { maxIssues: 20 });

Promise.all(process.argv.slice(2).map(validate)).then((reports) => console.log(JSON.stringify(reports)));
