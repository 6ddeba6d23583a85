import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { CHROMIUM, findProgram } from "../hosts/programs.js";

export { CHROMIUM, findProgram };

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: CHROMIUM, args: ["--disable-quic"] });
}

const TYPES: Record<string, string> = { ".js": "text/javascript", ".css": "text/css", ".html": "text/html" };

/** Serves a folder on loopback. A missing index is an empty page. */
export async function serveFolder(folder: string, isIsolated = false, headers: Record<string, string> = {}) {
  const isolation = {
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-embedder-policy": "require-corp",
  };
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    const path = join(folder, pathname === "/" ? "index.html" : pathname);
    const status = existsSync(path) || pathname === "/" ? 200 : 404;
    response.writeHead(status, {
      "content-type": TYPES[extname(path)] ?? "text/plain",
      ...(isIsolated && isolation),
      ...headers,
    });
    response.end(existsSync(path) ? readFileSync(path) : '<!doctype html><link rel="icon" href="data:,">');
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, close };
}
