// A researcher's own algorithms, variants and transfer functions, from files that import nothing.
import { checkOptions, FUNCTION, OBJECT, TEXT } from "../problem/checks.js";
import { InputError, messageOf } from "../problem/errors.js";
import { show } from "../problem/phrases.js";
import { type CustomAlgorithm, registerAlgorithm } from "../swarm/registry/custom-algorithm.js";
import { type CustomVariant, registerVariant } from "../swarm/registry/custom-variant.js";
import { registerTransfer } from "../swarm/registry/register-transfer.js";
import { unregister } from "../swarm/registry/registry.js";
import { type CustomTransfer, takingContext } from "../swarm/transfers.js";
import { readWhole } from "./files.js";
import { hashOf } from "./hash.js";
import { exportsOf } from "./user-module.js";

const MAX_BYTES = 100e6;

/** What tells a thread where to find the same code. */
export interface PluginFile {
  path: string;
  hash: string;
}

export interface Plugin extends PluginFile {
  algorithms: CustomAlgorithm[];
  variants: CustomVariant[];
  transfers: CustomTransfer[];
}

async function loadPlugin(path: string): Promise<Plugin> {
  const hash = hashOf(await readWhole(path, MAX_BYTES));
  const { algorithms = [], variants = [], transfers = [] } = (await exportsOf(path, hash)) as Partial<Plugin>;
  // A file of variants may export a study's names under "algorithms".
  const searches = [algorithms].flat().some((it) => typeof it === "string") ? [] : algorithms;
  const lists = [searches, variants, transfers];
  if (!lists.every(Array.isArray) || lists.flat().length === 0)
    throw new InputError('A plug-in must export "algorithms", "variants" or "transfers", each a list.', {
      file: path,
    });
  return { path, hash, algorithms: searches, variants, transfers };
}

/** Each once, however often it is named. */
export async function loadPlugins(paths: readonly string[] = []): Promise<Plugin[]> {
  const plugins = new Map<string, Plugin>();
  for (const path of paths) {
    const plugin = await loadPlugin(path);
    plugins.set(plugin.hash, plugin);
  }
  return [...plugins.values()];
}

/** An error of a plug-in's code, with the frames of its stack that are above ours, on one line. */
function thrownBy(name: string, error: unknown, file: string): InputError {
  const frames = String((error as Error | undefined)?.stack).match(/^ +at .*/gm) ?? [];
  const own = frames.slice(0, 1 + frames.findLastIndex((frame) => frame.includes("?sha256=")) || 3);
  const stack = own.map((frame) => frame.trim().replace(/\?sha256=\w+/, ""));
  return new InputError(
    [`${show(name)} threw ${error instanceof Error ? error : show(error)}`, ...stack].join(", "),
    { file },
  );
}

function guardVariant(variant: CustomVariant, file: string): CustomVariant {
  if (typeof variant?.move !== "function") return variant;
  const move: CustomVariant["move"] = (particle, context) => {
    let returned: unknown;
    try {
      returned = variant.move(particle, context);
    } catch (error) {
      throw thrownBy(variant.name, error, file);
    }
    if (returned instanceof Promise) {
      returned.catch(() => undefined);
      throw new InputError(`The move of ${show(variant.name)} must not be async.`, { file });
    }
    const lost = particle.position.findIndex(Number.isNaN);
    if (lost >= 0) throw new InputError(`${show(variant.name)} moved variable ${lost} to NaN.`, { file });
  };
  return { ...variant, move };
}

function guardAlgorithm(algorithm: CustomAlgorithm, file: string): CustomAlgorithm {
  // Any other kind of function is refused by name when it is run.
  if (algorithm?.search?.constructor.name !== "GeneratorFunction") return algorithm;
  function* search(context: Parameters<CustomAlgorithm["search"]>[0]): ReturnType<CustomAlgorithm["search"]> {
    try {
      yield* algorithm.search(context);
    } catch (error) {
      throw thrownBy(algorithm.name, error, file);
    }
  }
  return { ...algorithm, search };
}

function guardTransfer(transfer: CustomTransfer, file: string): CustomTransfer["probability"] {
  const probability = takingContext(transfer.probability.bind(transfer));
  return (velocity, context) => {
    let chance: unknown;
    try {
      chance = probability(velocity, context);
    } catch (error) {
      throw thrownBy(transfer.name, error, file);
    }
    if (typeof chance === "number" && !Number.isNaN(chance)) return chance;
    throw new InputError(`${show(transfer.name)} gave ${show(chance)} for the velocity ${velocity}.`, {
      file,
    });
  };
}

function checkName(name: string): void {
  if (/^[^\s:,=]+$/.test(name)) return;
  throw new Error(
    `${show(name)} cannot be named in a study. Leave out any space, colon, comma or equals sign.`,
  );
}

/** Registers their code in this thread. Returns what takes it out again. */
export function installPlugins(plugins: Plugin[]): () => void {
  const added = { variants: [] as string[], transfers: [] as string[] };
  for (const { path: file, algorithms, variants, transfers } of plugins) {
    let entry = "";
    try {
      for (const [index, algorithm] of algorithms.entries()) {
        entry = `algorithms[${index}]`;
        registerAlgorithm(guardAlgorithm(algorithm, file));
        added.variants.push(algorithm.name);
        checkName(algorithm.name);
      }
      for (const [index, variant] of variants.entries()) {
        entry = `variants[${index}]`;
        registerVariant(guardVariant(variant, file));
        added.variants.push(variant.name);
        checkName(variant.name);
      }
      for (const [index, transfer] of transfers.entries()) {
        entry = `transfers[${index}]`;
        checkOptions(
          transfer,
          { name: TEXT, description: TEXT, probability: FUNCTION, rule: TEXT, parameters: OBJECT },
          ["name", "probability"],
        );
        registerTransfer(transfer.name, guardTransfer(transfer, file), transfer.rule, transfer.parameters);
        added.transfers.push(transfer.name);
        checkName(transfer.name);
      }
    } catch (error) {
      unregister(added);
      throw new InputError(`${entry}: ${messageOf(error).replaceAll("`", '"')}`, { file });
    }
  }
  return () => unregister(added);
}

/** Has their code registered for one synchronous call, so that studies in one process cannot meet each other's. */
export function withPlugins<Result>(plugins: Plugin[], call: () => Result): Result {
  const remove = installPlugins(plugins);
  try {
    return call();
  } finally {
    remove();
  }
}

/** The same plug-ins, in another thread. */
export async function reloadPlugins(files: PluginFile[]): Promise<Plugin[]> {
  const plugins = await loadPlugins(files.map(({ path }) => path));
  const changed = files.find(({ hash }, index) => plugins[index]?.hash !== hash);
  if (changed)
    throw new InputError("This plug-in has changed since it was first read.", { file: changed.path });
  return plugins;
}
