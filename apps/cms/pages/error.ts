import { type HttpError, readSettings, type View } from "skiff-cgi";
import { xml } from "skiff-cgi/templates";
import type { Blog } from "../store/schema.ts";
import { pageView } from "./document.ts";

export async function errorPage(blog: Blog, { status, message }: HttpError): Promise<View> {
  const content = xml`<error status="${status}">${message}</error>`;
  return pageView("error", blog, await readSettings(blog.db), { kind: "error" }, content);
}
