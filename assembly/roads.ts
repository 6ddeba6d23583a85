// The module of shortest paths over roads.

export { searchFrom } from "./roads/paths";
