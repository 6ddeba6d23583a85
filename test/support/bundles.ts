import { build } from "esbuild";

/** What a bundler makes of some source, minified. */
export async function bundled(contents: string, globalName?: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    minify: true,
    write: false,
    format: globalName ? "iife" : "esm",
    globalName,
  });
  return outputFiles[0].text;
}
