import { render } from "preact";
import { followLinks } from "./core/router.ts";
import { App } from "./shell/app.tsx";
import "./styles/main.css";

followLinks();
render(<App />, document.body);
