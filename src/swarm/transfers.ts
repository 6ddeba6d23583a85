import {
  ALGEBRAIC,
  ARCTANGENT,
  ERROR_FUNCTION,
  GAUSSIAN,
  LINEAR,
  NOISY_TANH,
  NORMAL_DRAW,
  SIGMOID,
  TANH,
} from "../wasm/kernels.generated.js";
import type { CustomParameters, CustomValues, Parameters } from "./parameters.js";

/** What happens to a bit with the transfer function's probability; otherwise the opposite does. */
export type BitRule = "set" | "clear" | "flip" | "keep";

export interface TransferContext<Params> {
  /** The values of the algorithm's parameters, the function's own among them. */
  readonly params: Params;
  /** How much of the budget is spent, from 0 to 1. */
  progress(): number;
}

/** A transfer function, as a plug-in exports it. */
export interface CustomTransfer<Specs extends CustomParameters = CustomParameters> {
  name: string;
  description?: string;
  probability(velocity: number, context: TransferContext<CustomValues<Specs>>): number;
  /** "set" unless given. */
  rule?: BitRule;
  parameters?: Specs;
}

export type OwnTransfer = Pick<CustomTransfer, "probability"> & { parameters: Parameters };

/** A curve that the kernels know, at scale × velocity, or a function of the user's. */
export type Transfer = { rule: BitRule } & ({ curve: number; scale: number } | OwnTransfer);

/** In a formula, `progress` is easily written for `progress()`, and it then stands for the same number. */
export function transferContext(
  params: object,
  progress: () => number,
): TransferContext<CustomValues<CustomParameters>> {
  return { params, progress: Object.assign(progress, { valueOf: progress }) };
}

/** A function of one argument gets no second: that may have a default of its own, as in (v, slope = 2). */
export function takingContext(probability: CustomTransfer["probability"]): CustomTransfer["probability"] {
  const ofOne = probability as (velocity: number) => number;
  return probability.length === 1 ? (velocity) => ofOne(velocity) : probability;
}

export const TANH_NOISE = 0.2;

export const TRANSFERS = new Map<string, Transfer>([
  ["sigmoid", { rule: "set", curve: SIGMOID, scale: 1 }],
  ["tanh", { rule: "set", curve: NOISY_TANH, scale: 1 / TANH_NOISE }],
  ["normal", { rule: "set", curve: NORMAL_DRAW, scale: 1 }],
  ["linear", { rule: "set", curve: LINEAR, scale: 1 }],
  ["s1", { rule: "set", curve: SIGMOID, scale: 2 }],
  ["s2", { rule: "set", curve: SIGMOID, scale: 1 }],
  ["s3", { rule: "set", curve: SIGMOID, scale: 1 / 2 }],
  ["s4", { rule: "set", curve: SIGMOID, scale: 1 / 3 }],
  ["v1", { rule: "flip", curve: ERROR_FUNCTION, scale: Math.sqrt(Math.PI) / 2 }],
  ["v2", { rule: "flip", curve: TANH, scale: 1 }],
  ["v3", { rule: "flip", curve: ALGEBRAIC, scale: 1 }],
  ["v4", { rule: "flip", curve: ARCTANGENT, scale: Math.PI / 2 }],
]);

/** The same names, as the live list of choices of `bpso`'s parameter. */
export const TRANSFER_NAMES = [...TRANSFERS.keys()];

export function gaussianTransfer(width: number, rule: BitRule): Transfer {
  return { rule, curve: GAUSSIAN, scale: 1 / width };
}

/** The linear function runs from 0 to 1 between the velocity limits, and tanh is as steep as its noise is slight. */
export function scaled(
  transfer: Transfer,
  { velocityLimit, noise }: { velocityLimit: number; noise: number },
): Transfer {
  if (!("curve" in transfer)) return transfer;
  if (transfer.curve === NOISY_TANH) return { ...transfer, scale: 1 / noise };
  return transfer.curve === LINEAR ? { ...transfer, scale: 1 / velocityLimit } : transfer;
}
