// Preloaded into one run of the CLI: saves the bytecode of each bundle that the run loads.
const { writeFileSync } = require("node:fs");
const vm = require("node:vm");

vm.Script = class extends vm.Script {
  constructor(code, options) {
    super(code, options);
    process.on("exit", () => {
      const { bytecodeFile } = require("../dist/support/bundles.js");
      writeFileSync(bytecodeFile(options.filename), this.createCachedData());
    });
  }
};
