import { amount, quantity } from "../../formats/figures.js";
import { allowedText, changeText, usedText } from "../../formats/plans/limits.js";
import type { AnyEvaluation, AnyPlan } from "../../problem/plan.js";
import type { Insertable } from "../markup.js";
import { htmlTable, note, section } from "../page.js";

const MAX_ROWS = 1000;

export function limitSections({
  limits = [],
  alternatives = [],
  goal,
}: AnyEvaluation & Partial<AnyPlan>): Insertable {
  const uses = limits.slice(0, MAX_ROWS).map((use) => [use.name, usedText(use), allowedText(use)]);
  const others = alternatives.map((own) => [
    changeText(own),
    ...(own.goal === undefined ? [] : [quantity(own.goal)]),
    amount(own.cost),
    own.proven ? "yes" : "no",
  ]);
  return [
    uses.length > 0 &&
      section(
        "Limits",
        htmlTable(["Limit", "Used", "Allowed"], uses),
        limits.length > MAX_ROWS &&
          note(`The first ${quantity(MAX_ROWS)} of ${quantity(limits.length)} are shown.`),
      ),
    others.length > 0 &&
      section(
        "Alternatives",
        htmlTable(["Sites", ...(goal ? ["Goal"] : []), "Cost", "Place proven"], others),
      ),
  ];
}
