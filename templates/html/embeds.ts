/** The only origins an article may frame. A page's Content-Security-Policy lists them as `frame-src`. */
export const embedOrigins: readonly string[] = [
  "https://www.youtube.com",
  "https://www.youtube-nocookie.com",
  "https://player.vimeo.com",
  "https://www.dailymotion.com",
  "https://w.soundcloud.com",
  "https://open.spotify.com",
  "https://bandcamp.com",
  "https://www.openstreetmap.org",
];

/** The address to frame, or undefined if its host is not allowed. Old embed codes say `http://` or `//`. */
export function embedAddress(source: string): string | undefined {
  const address = source
    .replace(/^(http:)?\/\//, "https://")
    .replace("https://youtube.com/", "https://www.youtube.com/");
  return embedOrigins.some((origin) => address.startsWith(`${origin}/`)) ? address : undefined;
}
