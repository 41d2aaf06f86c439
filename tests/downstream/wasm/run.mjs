// Runs the functions that the sample exports. Its argument is the path of the `.wasm` file.

import { readFileSync } from "node:fs";

const module = new WebAssembly.Module(readFileSync(process.argv[2]));
const names = WebAssembly.Module.exports(module).map(({ name }) => name);
const tests = names.filter((name) => /^(passes|fails)_/.test(name));

// A trap leaves the memory in any state, so each function gets a new instance.
function traps(name) {
  try {
    new WebAssembly.Instance(module).exports[name]();
    return false;
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) return true;
    throw error;
  }
}

const wrong = tests.filter((name) => traps(name) !== name.startsWith("fails_"));
wrong.forEach((name) => console.log(`FAILED: ${name}`));
console.log(`wasm32: ${tests.length - wrong.length} of ${tests.length} did as they should`);
process.exitCode = tests.length > 0 && wrong.length === 0 ? 0 : 1;
