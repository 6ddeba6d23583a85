import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";

const ENTRIES = {
  main: "swarmloc",
  direct: "swarmloc/direct",
  core: "swarmloc/core",
  tables: "swarmloc/tables",
  problems: "swarmloc/problems",
  roads: "swarmloc/roads",
};
const each = (line) =>
  Object.entries(ENTRIES)
    .map(([name, entry]) => line(name, entry))
    .join("\n");
const CALL = `const run = () => answers({ ${Object.keys(ENTRIES)} });\n`;

/** Source that defines `run()`, as a module and as CommonJS. */
export const MODULE = `${each((name, entry) => `import * as ${name} from "${entry}";`)}\nimport answers from "./answers.cjs";\n${CALL}`;
export const COMMON = `${each((name, entry) => `const ${name} = require("${entry}");`)}\nconst answers = require("./answers.cjs");\n${CALL}`;

/** A user's project, with the packed tarball in it. */
export class Project {
  constructor(folder) {
    this.folder = folder;
  }

  path(name) {
    return join(this.folder, name);
  }

  write(name, content) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  async run(program, ...args) {
    const options = {
      cwd: this.folder,
      env: { ...process.env, NO_COLOR: "1", NEXT_TELEMETRY_DISABLED: "1" },
      timeout: 300_000,
    };
    const { stdout } = await promisify(execFile)(program, args, options);
    return stdout.trim();
  }

  /** Packs dist/ as it is: a build here would pull it from under whatever else is running. */
  async prepare() {
    const manifest = JSON.parse(readFileSync("package.json", "utf8"));
    this.write("packed/package.json", JSON.stringify({ ...manifest, scripts: {} }));
    await this.run("cp", "-r", resolve("dist"), "packed/dist");
    this.write("package.json", "{}");
    await this.install(`./${await this.run("npm", "pack", "--silent", "./packed")}`);
    copyFileSync("test/hosts/answers.cjs", this.path("answers.cjs"));
    this.write("print.mjs", `${MODULE}console.log(await run());`);
    this.write("print.cjs", `${COMMON}run().then(console.log);`);
    this.write(
      "page.mjs",
      `${MODULE}run().catch(String).then((text) => fetch("/answer?" + encodeURIComponent(text)));`,
    );
    return this;
  }

  install(...packages) {
    return this.run("npm", "install", "--prefer-offline", "--no-audit", ...packages);
  }

  /** Installs a package, and returns the path of its command. */
  async tool(command, name = command) {
    await this.install(name);
    return this.path(`node_modules/.bin/${command}`);
  }
}
