import type { Context } from "hono";
import { routePath } from "hono/route";
import { HttpError } from "../http/errors.ts";
import { MultiDict } from "../http/multidict.ts";
import type { Base } from "../http/urls.ts";

/** A request's URL, split at the mount point. */
export interface Address extends Base {
  /** Still encoded. Empty only for the mount point itself, asked for without its slash. */
  path: string;
  /** With its "?", or empty. */
  search: string;
}

export function addressOf(context: Context, configured: Base | undefined): Address {
  const { url } = context.req;
  const pathStart = url.indexOf("/", url.indexOf("//") + 2);
  const searchStart = url.indexOf("?", pathStart);
  const fullPath = url.slice(pathStart, searchStart < 0 ? undefined : searchStart);
  const prefix = outerPrefix(context, fullPath) || configuredPrefix(configured?.mountPath ?? "", fullPath);
  return {
    origin: configured?.origin ?? url.slice(0, pathStart),
    mountPath: configured?.mountPath || prefix,
    path: fullPath.slice(prefix.length),
    search: searchStart < 0 ? "" : url.slice(searchStart),
  };
}

/** The part of the path that an enclosing Hono app has routed by. */
function outerPrefix(context: Context, fullPath: string): string {
  const pattern = routePath(context);
  return pattern === "/*" ? "" : fullPath.split("/", pattern.split("/").length - 1).join("/");
}

function configuredPrefix(mountPath: string, fullPath: string): string {
  return mountPath && `${fullPath}/`.startsWith(`${mountPath}/`) ? mountPath : "";
}

/** Splits before decoding, so that %2F stays inside one segment. */
export function segmentsOf(path: string): string[] {
  const segments = path.split("/").slice(1);
  if (segments.at(-1) === "") segments.pop();
  if (segments.includes("")) throw new HttpError(404);
  if (!path.includes("%")) return segments;
  try {
    return segments.map(decodeURIComponent);
  } catch {
    throw new HttpError(400, "The address is not valid percent-encoded UTF-8. Write a percent sign as %25.");
  }
}

export function paramsOf(url: string): MultiDict {
  const start = url.indexOf("?");
  return start < 0 ? new MultiDict() : new MultiDict(new URLSearchParams(url.slice(start)));
}
