// The entry of a thread that helps with the searches. scripts/embed.js makes it a text.
import { parentPort } from "../parallel/platform.js";
import { serve } from "../parallel/protocol.js";
import { Arena, type ArenaImage } from "../wasm/arena.js";
import { type GraphShape, planSearches, type Source, searcherOf } from "./searcher.js";

let search: ReturnType<typeof searcherOf>;

const methods = {
  join({
    module,
    image,
    shape,
    seat,
  }: {
    module: WebAssembly.Module;
    image: ArenaImage;
    shape: GraphShape;
    seat: number;
  }): void {
    const arena = new Arena();
    arena.build.adopt(!(image instanceof Uint8Array), module);
    const searches = planSearches(arena, shape);
    arena.join(image);
    search = searcherOf(arena, searches[seat]);
  },
  search: (sources: Source[]) => sources.map(search),
};

export type HelperMethods = typeof methods;

serve(parentPort(), methods);
