import { syncBuiltinESMExports } from "node:module";
import "./quick-keys.cjs";

syncBuiltinESMExports();
