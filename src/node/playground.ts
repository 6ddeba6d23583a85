import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { extname, join } from "node:path";
import { messageOf, optionError } from "../problem/errors.js";
import { packagePath } from "./package-files.js";

export const LOOPBACK = "127.0.0.1";

const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
/** These let threads share one memory. The page works without them too. */
const ISOLATION = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

/** Serves the page's own files. They are read at the start, so that no request ever names a path. */
export async function servePlayground(port: number, isIsolated: boolean): Promise<Server> {
  const folder = packagePath("playground");
  const files = new Map(readdirSync(folder).map((name) => [`/${name}`, readFileSync(join(folder, name))]));
  const server = createServer(({ method, url = "" }, response) => {
    const path = url.split("?")[0].replace(/^\/$/, "/index.html");
    const [content, isRead] = [files.get(path), method === "GET" || method === "HEAD"];
    if (!content || !isRead) return void response.writeHead(isRead ? 404 : 405).end();
    const headers = {
      "content-type": `${TYPES[extname(path)]}; charset=utf-8`,
      "x-content-type-options": "nosniff",
      "cache-control": "no-cache",
    };
    response.writeHead(200, { ...headers, ...(isIsolated && ISOLATION) }).end(content);
  });
  await once(server.listen(port, LOOPBACK), "listening").catch((error) => {
    const why = { EADDRINUSE: "another program has it", EACCES: "permission is denied" }[
      error.code as string
    ];
    throw optionError(
      `Cannot serve on port ${port}: ${why ?? messageOf(error)}. Give another \`port\`, or 0 for any that is free.`,
    );
  });
  return server;
}
