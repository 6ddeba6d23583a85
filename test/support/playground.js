// Small files of our own, for the playground's tests.
import { rawWorkbook } from "./workbooks.js";

export const SITES =
  "Name,Latitude,Longitude,Fixed cost,Region\nAsh,52,-1,900,S\nBirch,53.5,-2,700,N\nCedar,55,-3,800,N\nDale,51,0,600,S\n";
export const CUSTOMERS =
  "Name,Latitude,Longitude,Demand\nP,51.4,-0.2,9\nQ,53.4,-2.3,6\nR,55.9,-3.2,5\nS,52.5,-1.9,7\nT,54,-1,2\n";
export const COSTS = `Site,Customer,Cost\n${["Ash", "Birch", "Cedar", "Dale"]
  .flatMap((site, row) =>
    [..."PQRST"].map(
      (customer, column) => `${site},${customer},${20 + ((row * 7 + column * 13) % 10) * 31}\n`,
    ),
  )
  .join("")}`;

const rowsOf = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split(",").map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell))));

export const workbook = (sheets) =>
  rawWorkbook(Object.entries(sheets).map(([name, text]) => ({ name, rows: rowsOf(text) })));
