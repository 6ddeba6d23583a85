// Each host runs answers.cjs from the installed package, and returns its text.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import webpack from "webpack";
import { CHROMIUM, findProgram } from "./programs.js";
import { COMMON, MODULE, Project } from "./project.js";

export const FIREFOX = process.env.FIREFOX ?? findProgram("firefox", "firefox-esr");

async function listen(respond) {
  const server = createServer(respond).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { port: server.address().port, close: () => server.close().closeAllConnections() };
}

/** Starts a server on a free port, and gives `use` its address once it answers. */
async function withServer(project, commandFor, use) {
  const { port, close } = await listen();
  close();
  const [program, ...args] = commandFor(String(port));
  const child = spawn(program, args, {
    cwd: project.folder,
    stdio: ["ignore", "ignore", "inherit"],
    detached: true,
  });
  const url = `http://127.0.0.1:${port}/`;
  try {
    for (let tries = 0; tries < 600 && !(await fetch(url).catch(() => undefined)); tries++) await sleep(100);
    return await use(url);
  } finally {
    process.kill(-child.pid);
  }
}

const answerIn = (url) => decodeURIComponent(url.split("/answer?")[1]);

async function inChromium(url) {
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-quic"] });
  try {
    const page = await browser.newPage();
    const [request] = await Promise.all([
      page.waitForRequest(/\/answer\?/, { timeout: 120_000 }),
      page.goto(url),
    ]);
    return answerIn(request.url());
  } finally {
    await browser.close();
  }
}

/** Keeps Firefox to the page that it is given. */
const QUIET = {
  "network.proxy.type": 1,
  "network.proxy.http": "127.0.0.1",
  "network.proxy.ssl": "127.0.0.1",
};

/** Playwright drives only its own build of Firefox, so the page reports to its server. `files` are by their paths. */
export async function inFirefox(project, files) {
  let report;
  const answer = new Promise((resolve) => (report = resolve));
  const { port, close } = await listen(({ url }, response) => {
    if (url.startsWith("/answer?")) report(answerIn(url));
    response.setHeader(
      "content-type",
      { ".js": "text/javascript", ".css": "text/css" }[extname(url)] ?? "text/html",
    );
    response.end(files[url] ?? "");
  });
  const profile = mkdtempSync(project.path("profile-"));
  const settings = Object.entries({
    ...QUIET,
    "network.proxy.http_port": port,
    "network.proxy.ssl_port": port,
  });
  new Project(profile).write(
    "user.js",
    settings.map((pair) => `user_pref(${pair.map((it) => JSON.stringify(it))});\n`).join(""),
  );
  const child = spawn(
    FIREFOX,
    ["--headless", "--no-remote", "--profile", profile, `http://127.0.0.1:${port}/`],
    { stdio: "ignore", env: { ...process.env, HOME: profile } },
  );
  const ended = once(child, "exit");
  try {
    return await Promise.race([
      answer,
      ended.then(() => "Firefox ended"),
      sleep(100_000, "no answer", { ref: false }),
    ]);
  } finally {
    child.kill();
    await ended;
    close();
  }
}

async function firefox(project) {
  const { outputFiles } = await build({
    entryPoints: [project.path("page.mjs")],
    bundle: true,
    format: "esm",
    write: false,
  });
  return inFirefox(project, {
    "/": '<script type="module" src="/page.js"></script>',
    "/page.js": outputFiles[0].text,
  });
}

async function minifiedByWebpack(project) {
  const output = {
    path: project.path("webpacked"),
    filename: "main.js",
    publicPath: "",
    chunkFormat: "commonjs",
    chunkLoading: "require",
  };
  const entry = project.write("bundled.mjs", `${MODULE}run().then(console.log);`);
  const stats = await promisify(webpack)({ mode: "production", entry, output, performance: false });
  if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString("errors-warnings"));
  return project.run(process.execPath, "webpacked/main.js");
}

async function jest(project) {
  project.write("jest/answers.cjs", readFileSync(project.path("answers.cjs")));
  project.write(
    "jest/run.test.js",
    `${COMMON}test("answers", async () => require("fs").writeFileSync("jest.txt", await run()), 60000);`,
  );
  await project.run(await project.tool("jest"), "jest/");
  return readFileSync(project.path("jest.txt"), "utf8");
}

/** Bundled as wrangler does it: under workerd's conditions, with each .wasm file as a module. */
async function workerd(project) {
  const program = await project.tool("workerd");
  await build({
    entryPoints: [
      project.write(
        "worker.mjs",
        `${MODULE}export default { fetch: async () => new Response(await run().catch(String)) };`,
      ),
    ],
    outfile: project.path("workerd/worker.js"),
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    loader: { ".wasm": "copy" },
    assetNames: "[name]",
  });
  const binaries = readdirSync(project.path("workerd")).filter((name) => name.endsWith(".wasm"));
  const modules = ["worker.js", ...binaries].map(
    (name, at) => `(name = "${name}", ${at ? "wasm" : "esModule"} = embed "${name}")`,
  );
  const configFor = (port) =>
    project.write(
      "workerd/config.capnp",
      `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (services = [(name = "main", worker = (modules = [${modules}], compatibilityDate = "2025-01-01"))],
  sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")]);`,
    );
  return withServer(
    project,
    (port) => [program, "serve", configFor(port)],
    async (url) => (await fetch(url)).text(),
  );
}

async function viteDev(project) {
  const program = await project.tool("vite");
  project.write("index.html", '<script type="module" src="/vite.mjs"></script>');
  // The dev server takes no CommonJS from a project's own source.
  project.write(
    "answers.mjs",
    readFileSync(project.path("answers.cjs"), "utf8").replace("module.exports =", "export default"),
  );
  project.write(
    "vite.mjs",
    readFileSync(project.path("page.mjs"), "utf8").replace("answers.cjs", "answers.mjs"),
  );
  return withServer(project, (port) => [program, "--host", "127.0.0.1", "--port", port], inChromium);
}

/** Both a route on the server and a component in the page. */
async function next(project) {
  await project.install("next", "react", "react-dom");
  const source = MODULE.replace("./answers", "../answers");
  project.write("app/layout.js", "export default ({ children }) => <html><body>{children}</body></html>;");
  project.write(
    "app/api/route.js",
    `${source.replace("../", "../../")}export const dynamic = "force-dynamic";\nexport const GET = async () => new Response(await run());`,
  );
  project.write(
    "app/page.js",
    `"use client";\nimport { useEffect } from "react";\n${source}
export default function Page() {
  useEffect(() => void run().catch(String).then((text) => fetch("/answer?" + encodeURIComponent(text))), []);
  return null;
}`,
  );
  const program = project.path("node_modules/.bin/next");
  await project.run(program, "build");
  return withServer(
    project,
    (port) => [program, "start", "-H", "127.0.0.1", "-p", port],
    async (url) =>
      [...new Set([await (await fetch(`${url}api`)).text(), await inChromium(url)])].join(
        "\nbut in the page: ",
      ),
  );
}

const nodeAt = (version) => async (project) => {
  await project.install(`node-${version}@npm:node@${version}`);
  return project.run(project.path(`node_modules/node-${version}/bin/node`), "print.mjs");
};

export const inThisNode = (project) => project.run(process.execPath, "print.mjs");

/** These run in the tests. */
export const CHECKED = {
  "the newest Node": nodeAt("latest"),
  "require, where Node cannot load modules by it": (project) =>
    project.run(
      process.execPath,
      ...(process.features.require_module ? ["--no-experimental-require-module"] : []),
      "print.cjs",
    ),
  "webpack in production": minifiedByWebpack,
  Firefox: firefox,
};

export const OTHERS = {
  "Node 22": nodeAt("22"),
  "Node 24": nodeAt("24"),
  Bun: async (project) => project.run(await project.tool("bun"), "print.mjs"),
  Deno: async (project) =>
    project.run(await project.tool("deno"), "run", "--allow-read", "--allow-env", "print.mjs"),
  Jest: jest,
  workerd,
  "Vite's dev server": viteDev,
  "Next.js": next,
};
