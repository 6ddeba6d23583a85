export const ROLES = [
  "site",
  "customer",
  "cost",
  "distance",
  "demand",
  "fixed",
  "lat",
  "lon",
  "x",
  "y",
  "capacity",
  "required",
  "size",
  "handling",
] as const;
export type Role = (typeof ROLES)[number];
export type Columns = Partial<Record<Role, string>>;
export const TABLES = ["sites", "customers", "costs"] as const;
export type TableName = (typeof TABLES)[number];
/** In place of a heading: no column has the role. */
export const NONE = "none";
export type Side = "site" | "customer";

/** A role as a message says it. */
export const ROLE_NAMES: Record<Role, string> = {
  ...(Object.fromEntries(ROLES.map((role) => [role, role])) as Record<Role, string>),
  site: "sites' ids",
  customer: "customers' ids",
  fixed: "fixed cost",
  handling: "handling cost",
  lat: "latitude",
  lon: "longitude",
};

/** For each role that a table may have, its usual headings without spaces, the likeliest first. */
export type Vocabulary = Partial<Record<Role, string[]>>;

export const words = (text: string): string[] => text.split(" ");
const labelsOf = (nouns: string[]): string[] =>
  nouns.flatMap((noun) => [`${noun}id`, noun, `${noun}name`, `${noun}code`]);

export const NOUNS: Record<Side, string[]> = {
  site: words("site facility warehouse depot store plant hub dc candidate"),
  customer: words("customer client demandpoint"),
};
/** The ends of a trip. Goods travel from sites, but people to them, so these only suggest a side. */
export const ENDS: Record<Side, string[]> = {
  site: words("origin from source"),
  customer: words("destination dest to target"),
};
export const ANY_LABEL = words(
  "id name code label location place city town node index objectid fid no number",
);

const FIXED = words(
  "fixedcost fixed fixedcosts openingcost opencost setupcost fixedcharge annualfixedcost rent",
);
const DEMAND = words(
  "demand demands annualdemand totaldemand weight quantity qty volume orders population pop",
);
const MONEY = words("cost costs unitcost costperunit servicecost transportcost shippingcost totalcost");
const DISTANCE = words("distance dist distancekm km miles traveltime time duration minutes");
const POSITION = {
  lat: words("lat latitude"),
  lon: words("lon long lng longitude"),
  x: words("x xcoord xcoordinate coordx easting"),
  y: words("y ycoord ycoordinate coordy northing"),
};

/** Every role of a number. A heading with the words of several has the earliest. */
export const QUANTITIES: Vocabulary = {
  fixed: FIXED,
  capacity: ["capacity"],
  cost: MONEY,
  distance: DISTANCE,
  demand: DEMAND,
  ...POSITION,
};

export const SITE_TABLE: Vocabulary = {
  site: [...labelsOf(NOUNS.site), ...ANY_LABEL, ...labelsOf(NOUNS.customer)],
  fixed: [...FIXED, "cost"],
  capacity: ["capacity"],
  // What these three do is too much to infer from a heading, so their columns must be named.
  required: [],
  size: [],
  handling: [],
  ...POSITION,
};

export const CUSTOMER_TABLE: Vocabulary = {
  customer: [...labelsOf(NOUNS.customer), ...ANY_LABEL, ...labelsOf(NOUNS.site)],
  demand: DEMAND,
  ...POSITION,
};

export const LONG_TABLE: Vocabulary = {
  site: [...labelsOf([...NOUNS.site, ...ENDS.site]), "name", "id"],
  customer: labelsOf([...NOUNS.customer, ...ENDS.customer]),
  cost: MONEY,
  distance: DISTANCE,
  demand: DEMAND,
  fixed: FIXED,
};

/** Rows or columns of a matrix that hold something other than costs. */
export const MATRIX_EXTRAS: Vocabulary = {
  fixed: FIXED,
  demand: DEMAND,
  capacity: ["capacity"],
};
