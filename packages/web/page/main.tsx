import { render } from "preact";
import { App } from "./app.tsx";
import { adoptToken } from "./connection.ts";

adoptToken();
addEventListener("hashchange", () => adoptToken() && location.reload());
render(<App />, document.body);
