// workerd forbids compiling Wasm from bytes. The build puts these files beside the chunk that this becomes.

import { BUILDS, buildsAmong } from "../../wasm/builds.js";
import { CORE_KERNELS } from "../../wasm/embedded-core.js";
import { PUBLISHED_KERNELS } from "../../wasm/embedded-published.js";
import { ROAD_KERNELS } from "../../wasm/embedded-roads.js";
import { SWARM_KERNELS } from "../../wasm/embedded-swarm.js";
import capacitated from "./capacitated.wasm";
import core from "./core.wasm";
import covering from "./covering.wasm";
import dense from "./dense.wasm";
import limited from "./limited.wasm";
import limitedCapacitated from "./limitedCapacitated.wasm";
import published from "./published.wasm";
import roads from "./roads.wasm";
import sparse from "./sparse.wasm";
import swarm from "./swarm.wasm";
import walk from "./walk.wasm";

export function adoptKernels(): void {
  const modules = { dense, sparse, capacitated, covering, limited, limitedCapacitated, walk, published };
  for (const name of buildsAmong(Object.keys(modules))) BUILDS[name].adopt(false, modules[name]);
  CORE_KERNELS.adopt(false, core);
  PUBLISHED_KERNELS.adopt(false, published);
  ROAD_KERNELS.adopt(false, roads);
  SWARM_KERNELS.adopt(false, swarm);
}
