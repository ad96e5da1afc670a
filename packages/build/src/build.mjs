import { join } from "node:path";
import { bundle, root } from "./bundle.mjs";
import { emitDeclarations } from "./declarations.mjs";

await bundle(join(root, "dist"));
emitDeclarations(join(root, "dist/types"));
