// Prints what dxf-parser finds in a DXF file: node read_dxf.js FILE
const fs = require("fs");
const DxfParser = require("../../node/node_modules/dxf-parser");

const drawing = new DxfParser().parseSync(fs.readFileSync(process.argv[2], "utf8"));
const inBlocks = Object.values(drawing.blocks).flatMap((block) => block.entities || []);
console.log(
  JSON.stringify({
    units: drawing.header.$INSUNITS,
    layers: Object.keys(drawing.tables.layer.layers),
    texts: [...drawing.entities, ...inBlocks].filter((e) => e.type === "TEXT").map((e) => e.text),
    dimensions: drawing.entities.filter((e) => e.type === "DIMENSION").map((e) => e.actualMeasurement),
  }),
);
