export { type RoadOptions, readRoads } from "../roads/read-roads.js";
