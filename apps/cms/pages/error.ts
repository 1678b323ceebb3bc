import { type HttpError, readSettings, type View } from "skiff-cgi";
import { xml } from "skiff-cgi/templates";
import type { Blog } from "../store/schema.ts";
import { pageView } from "./document.ts";

export async function errorPage(blog: Blog, error: HttpError): Promise<View> {
  const settings = await readSettings(blog.db);
  const message = error.translated(await blog.translator(settings.language));
  const content = xml`<error status="${error.status}">${message}</error>`;
  return pageView("error", blog, settings, { kind: "error" }, content);
}
