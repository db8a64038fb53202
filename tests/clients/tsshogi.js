// Prints a KIF or CSA record as ShogiHome's library reads it.
const fs = require("node:fs");
const { importCSA, importKIF } = require("tsshogi");

const path = process.argv[2];
const record = (path.endsWith(".csa") ? importCSA : importKIF)(fs.readFileSync(path, "utf8"));
if (record instanceof Error) throw record;
console.log(record.getUSI({ startpos: false, allMoves: true }));
