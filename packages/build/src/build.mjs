import { join, resolve } from "node:path";
import { bundle, root } from "./bundle.mjs";
import { emitDeclarations } from "./declarations.mjs";

// For a git URL, npm runs `prepare` when it has installed the clone's dependencies, and again as it packs the clone.
const isFirstOfTwo = process.env._PACOTE_NO_PREPARE_ && resolve(process.env.INIT_CWD ?? "/") === resolve(root);

if (!isFirstOfTwo) {
  await bundle(join(root, "dist"));
  emitDeclarations(join(root, "dist/types"));
}
