import { defineSite, expose, view } from "skiff-cgi";
import { xml } from "skiff-cgi/templates";
import * as z from "zod/mini";

const Name = z.string().check(z.maxLength(40));

export default defineSite({
  root: () => ({
    // /
    index: expose({ cache: true }, ({ url }) =>
      view("greeting", xml`<greeting to="world"><link href="${url(["hello", "Skiff"])}">Greet Skiff</link></greeting>`),
    ),
    // /hello/NAME
    hello: expose({ path: [Name], cache: true }, ({ path: [name], url }) =>
      view("greeting", xml`<greeting to="${name}"><link href="${url("/")}">Home</link></greeting>`),
    ),
  }),
});
