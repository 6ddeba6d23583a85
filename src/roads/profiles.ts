// Who may use which ways of OpenStreetMap, and how fast. Speeds are in km/h.

export interface Profile {
  /** By the tag `highway`. */
  speeds: Readonly<Record<string, number>>;
  /** The first of these keys that a way has says whether it is barred. */
  access: readonly string[];
  /** Any of these tags bars it too. */
  barring: Readonly<Record<string, string>>;
  /** The share of a posted limit that is driven; undefined where limits and one-way streets do not count. */
  ofLimit?: number;
  /** From a place to its road. */
  offRoad: number;
}

export const BARRED = ["no", "private", "agricultural", "forestry", "psv", "emergency"];
/** These are one-way unless they say otherwise. */
export const ONE_WAY = { highway: "motorway", junction: "roundabout" };
/** A map draws these, the first before the others. */
export const MAIN_ROADS = ["motorway", "trunk", "primary", "secondary", "tertiary"];

const WALKED =
  `trunk trunk_link primary primary_link secondary secondary_link tertiary tertiary_link unclassified residential
  living_street service road track pedestrian footway path steps corridor cycleway bridleway`.split(/\s+/);

export const PROFILES = {
  /** The defaults of OSRM's car profile. */
  car: {
    speeds: {
      ...{ motorway: 90, motorway_link: 45, trunk: 85, trunk_link: 40, primary: 65, primary_link: 30 },
      ...{ secondary: 55, secondary_link: 25, tertiary: 40, tertiary_link: 20 },
      ...{ unclassified: 25, residential: 25, living_street: 10, service: 15 },
    },
    access: ["motorcar", "motor_vehicle", "vehicle", "access"],
    barring: { area: "yes" },
    ofLimit: 0.8,
    offRoad: 15,
  },
  foot: {
    speeds: Object.fromEntries(WALKED.map((kind) => [kind, 5])),
    access: ["foot", "access"],
    barring: { motorroad: "yes" },
    offRoad: 5,
  },
} satisfies Record<string, Profile>;
