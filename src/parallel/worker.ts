// The entry of the embedded worker script. scripts/embed.js bundles it into the chunks of worker-text.ts.
import { parentPort } from "./platform.js";
import { serve } from "./protocol.js";
import { workerMethods } from "./worker-methods.js";

serve(parentPort(), workerMethods);
