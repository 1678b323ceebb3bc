export function redirect(location: string, status: 301 | 302 | 303 | 307 | 308 = 303): Response {
  // A header holds ASCII only, and a line break in it would start a new header.
  const encoded = location.replace(/[^\x21-\x7e]+/g, (run) => encodeURIComponent(Buffer.from(run).toString()));
  return new Response(null, { status, headers: { location: encoded } });
}
