import { isIP } from "node:net";
import type { Redis } from "ioredis";
import { SOLVER_HASH } from "../../parallel/solver-hash.generated.js";
import { messageOf, optionError, SwarmlocError } from "../../problem/errors.js";

/**
 * A queue for each version of the job format, the newest first. Studies send to that one, so no older worker ever takes
 * their jobs, and a worker serves them all. Whatever changes the meaning of a job needs a new version: see job.ts.
 */
export const QUEUE_NAMES = ["swarmloc-3", "swarmloc-2", "swarmloc-1"];
/** The jobs of a proof hold its nodes as this very solver has them, so each build has a queue of its own. */
export const PROOF_QUEUE = `swarmloc-proofs-1-${SOLVER_HASH}`;
/** Seconds for which Redis keeps what no study has touched. */
export const KEY_LIFETIME = 7 * 24 * 3600;

/** A set, with the hashes of each study's plug-ins joined by "+". It tells workers which other queues there are. */
export const pluginSetsOf = (queue = QUEUE_NAMES[0]): string => `${queue}:plugin-sets`;

/** The jobs of a study with plug-ins have their own queue, which only a worker with the same code serves. */
export const queueFor = (pluginSet: string, queue = QUEUE_NAMES[0]): string =>
  queue + (pluginSet && `-${pluginSet}`);

export function keysOf(queue: string) {
  return {
    instance: (hash: string) => `${queue}:instance:${hash}`,
    results: (study: string) => `${queue}:results:${study}`,
    /** It exists while a study's own process is alive, and workers drop the jobs of a study that has none. */
    lease: (study: string) => `${queue}:lease:${study}`,
  };
}

/**
 * The pings, a second apart, that Redis may miss before the connection counts as lost. They are counted and not timed,
 * since time passes while this process is suspended too.
 */
const SILENT_BEATS = { connecting: 5, connected: 15 };

export interface Connection {
  bullmq: typeof import("bullmq");
  redis: Redis;
  /** The server's host and port, which is all of the URL that is ever shown. */
  address: string;
  /** Settles as `work` does, unless Redis is lost first. Redis's errors come out as swarmloc's. */
  guard<T>(work: Promise<T>): Promise<T>;
  /** Takes an error from the queue's own loops. One of permission is a loss, and the heartbeat judges the rest. */
  report(error: unknown): void;
  close(): void;
}

/** By a name that a user's bundler does not follow, since most users have neither package. */
const importPeer = (name: string) => import(/* webpackIgnore: true */ /* @vite-ignore */ name);

async function loadPeers(): Promise<{ bullmq: Connection["bullmq"]; Client: typeof Redis }> {
  try {
    // The default export is the one that every ioredis from 5.0 on has.
    const { default: Client } = await importPeer("ioredis");
    return { bullmq: await importPeer("bullmq"), Client };
  } catch (cause) {
    throw new SwarmlocError(
      "option",
      "`queue` needs two optional packages. Install them: npm install bullmq ioredis",
      { cause },
    );
  }
}

function parseUrl(text: string): URL {
  try {
    const url = new URL(text);
    if (/^rediss?:$/.test(url.protocol) && url.hostname && decodeURIComponent(url.password) !== undefined)
      return url;
  } catch {
    // The text is not repeated below: it may hold a password.
  }
  throw optionError(
    "`queue` must be a URL such as redis://host:6379. Percent-encode any signs in a password.",
  );
}

export async function connect(text: string): Promise<Connection> {
  const url = parseUrl(text);
  const { bullmq, Client } = await loadPeers();
  const address = `${url.hostname}:${url.port || 6379}`;
  // The client knows only a scheme in lower case, and would take REDISS for one without TLS.
  const redis = new Client(url.href, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => 500,
    disconnectTimeout: 100,
    // A shared endpoint picks its certificate and its Redis by this name, which may not be an address.
    ...(url.protocol === "rediss:" &&
      !isIP(url.hostname.replace(/^\[|]$/g, "")) && { tls: { servername: url.hostname } }),
  });
  let lastError: unknown = "it does not answer";
  let silentBeats = 0;
  let allowedBeats = SILENT_BEATS.connecting;
  let heartbeat: ReturnType<typeof setInterval> | undefined;
  // No cause is attached: a Redis error carries its command, and AUTH's holds the password.
  const failure = (error: unknown) =>
    new SwarmlocError(
      "input",
      `Cannot use Redis at ${address}: ${messageOf(error) || "connection refused"}.`,
    );
  const waiting = new Set<(error: Error) => void>();
  let loss: Error | undefined;
  function lose(): void {
    loss ??= failure(lastError);
    for (const reject of waiting) reject(loss);
  }
  const connection: Connection = {
    bullmq,
    redis,
    address,
    guard: (work) =>
      new Promise((resolve, reject) => {
        waiting.add(reject);
        work
          .then(resolve, (error) => reject(error instanceof SwarmlocError ? error : failure(error)))
          .finally(() => waiting.delete(reject));
        if (loss) reject(loss);
      }),
    report(error) {
      if (!/NOPERM|NOAUTH|WRONGPASS|no permission|can't (run|access)/i.test(messageOf(error))) return;
      lastError = error;
      lose();
    },
    close() {
      clearInterval(heartbeat);
      redis.disconnect();
    },
  };
  redis.on("error", (error) => {
    lastError = error;
    if (allowedBeats === SILENT_BEATS.connecting) lose();
  });
  const ping = () => redis.ping().then(() => (silentBeats = 0));
  heartbeat = setInterval(
    () => (++silentBeats > allowedBeats ? lose() : ping().catch(() => undefined)),
    1000,
  );
  try {
    await connection.guard(redis.connect().then(ping));
    // The queue is made of scripts, and would wait for ever without them.
    await connection.guard(redis.eval("return 1", 0));
  } catch (error) {
    connection.close();
    throw loss ?? error;
  }
  allowedBeats = SILENT_BEATS.connected;
  return connection;
}
