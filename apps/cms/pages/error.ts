import { type HttpError, readSettings, type View, view } from "skiff-cgi";
import { xml } from "skiff-cgi/templates";
import type { Blog } from "../store/schema.ts";
import { pageDocument } from "./document.ts";

export async function errorPage(blog: Blog, { status, message }: HttpError): Promise<View> {
  const content = xml`<error status="${status}">${message}</error>`;
  return view("error", await pageDocument(blog, await readSettings(blog.db), { kind: "error" }, content));
}
