import { defineSite } from "../../framework/index.ts";
import { tree } from "./tree.ts";

export default defineSite({ root: () => tree });
