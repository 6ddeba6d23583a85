import { messageOf, SwarmlocError } from "./errors.js";

type Loaders = Record<string, () => Promise<unknown>>;
type Loaded<All extends Loaders> = { [Name in keyof All]: Awaited<ReturnType<All[Name]>> };

/** Returns what loads some of these at once. Each is kept, since even a repeated `import()` takes longer than a small solve. */
export function onDemand<All extends Loaders>(loaders: All) {
  const kept: Loaded<Loaders> = {};
  async function load(name: string): Promise<void> {
    try {
      kept[name] = await loaders[name]();
    } catch (cause) {
      const advice = "Check the connection, and that every file of the bundle is served.";
      throw new SwarmlocError(
        "runtime",
        `swarmloc could not load its part "${name}". ${advice} ${messageOf(cause)}`,
        { cause },
      );
    }
  }
  return async <Name extends keyof All & string>(names: readonly Name[]) => {
    const lacking = names.filter((name) => !(name in kept));
    if (lacking.length > 0) await Promise.all(lacking.map(load));
    const loaded = {} as Pick<Loaded<All>, Name>;
    for (const name of names) loaded[name] = kept[name] as Loaded<All>[Name];
    return loaded;
  };
}
