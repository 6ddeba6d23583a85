// Apart from the functions themselves, which would bring the kernels' layouts into a page's first chunk.
import { oneOf } from "../../problem/checks.js";
import { optionError } from "../../problem/errors.js";
import { show } from "../../problem/phrases.js";
import { OWN_CODE } from "../own-code.js";
import { type CustomParameters, ownParameters } from "../parameters.js";
import {
  type BitRule,
  type CustomTransfer,
  TRANSFER_NAMES,
  TRANSFERS,
  type Transfer,
  takingContext,
} from "../transfers.js";

/** Adds a choice to the `transfer` parameter of `bpso` and `bpso-gray`, in this thread. */
export function registerTransfer<Specs extends CustomParameters>(
  name: string,
  probability: CustomTransfer<Specs>["probability"],
  rule: BitRule = "set",
  parameters?: Specs,
): void {
  const [rules, isRule] = oneOf(["set", "clear", "flip", "keep"]);
  if (typeof name !== "string" || typeof probability !== "function" || !isRule(rule)) {
    throw optionError(
      `registerTransfer takes a name, a function from velocity to probability, and ${rules}.`,
    );
  }
  if (TRANSFERS.has(name)) throw optionError(`A transfer function is already called ${show(name)}.`);
  TRANSFERS.set(name, {
    rule,
    probability: takingContext(probability as CustomTransfer["probability"]),
    parameters: ownParameters(parameters),
  } as Transfer);
  TRANSFER_NAMES.push(name);
  OWN_CODE.transfers.add(name);
}
