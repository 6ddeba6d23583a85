import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path in dist/, from whichever bundle this is in. In CommonJS the build puts a path for the URL. */
export function packagePath(name: string): string {
  const here = import.meta.url.startsWith("file:") ? fileURLToPath(import.meta.url) : import.meta.url;
  return join(dirname(here).replace(/([\\/](cjs|command))?([\\/]chunks)?$/, ""), name);
}
