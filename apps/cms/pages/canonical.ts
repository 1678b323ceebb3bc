import { type Call, redirect } from "skiff-cgi";

/**
 * A redirect to `canonical`, query kept, if the handler at `handlerPath` was asked for it in another spelling:
 * in capitals, say, or without the last slash. Called after the look-up, so that a wrong address is a 404 at once.
 */
export function redirectToCanonical(
  call: Call<readonly (string | undefined)[]>,
  handlerPath: string,
  canonical: string,
): Response | undefined {
  const { pathname, search } = new URL(call.request.url);
  const asked = `${handlerPath}${call.path.filter(Boolean).join("/")}/`;
  if (pathname.endsWith("/") && asked === decodeURIComponent(canonical)) return undefined;
  return redirect(call.url(canonical) + search, 301);
}
