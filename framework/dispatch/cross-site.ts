import { HttpError } from "../http/errors.ts";

const safeMethods = new Set(["GET", "HEAD", "OPTIONS"]);

/** Goes by what browsers say about a request's source, not by a token, so that a form works on a cached page. */
export function refuseCrossSite(request: Request, siteOrigin: string): void {
  if (safeMethods.has(request.method) || isOwn(request, siteOrigin)) return;
  throw new HttpError(403, "This form was sent from another site. Open it on this site and send it again.");
}

function isOwn({ headers, url }: Request, siteOrigin: string): boolean {
  const fetchSite = headers.get("sec-fetch-site");
  // Not "same-site": on shared hosting, the subdomain next door is someone else's.
  if (fetchSite) return fetchSite === "same-origin" || fetchSite === "none";
  const origin = headers.get("origin");
  if (origin === null) return true;
  const asked = new URL(url);
  // Behind a proxy that ends TLS, a page from https posts to what looks like http.
  return origin === siteOrigin || origin === asked.origin || origin === `https://${asked.host}`;
}
