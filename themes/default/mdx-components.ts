import { Image } from "dune/theme-helpers";
import { Callout } from "./components/callout.tsx";

export default { Callout, Image };
