// Prints the errors and warnings of the Khronos validator for each file, as one JSON array a line.
const fs = require("fs");
const validator = require("gltf-validator");

const WARNING = 1;

async function main() {
  for (const path of process.argv.slice(2)) {
    const report = await validator.validateBytes(new Uint8Array(fs.readFileSync(path)));
    const problems = report.issues.messages.filter((message) => message.severity <= WARNING);
    console.log(JSON.stringify(problems.map((message) => `${message.code} at ${message.pointer}`)));
  }
}

main();
