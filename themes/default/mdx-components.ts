import { Form, Image } from "dune/theme-helpers";
import { Callout } from "./components/callout.tsx";

export default { Callout, Form, Image };
