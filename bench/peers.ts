import { join } from "node:path";
import { commonBlog } from "./blog.ts";
import { missOf, runCgi } from "./cgi-request.ts";
import { installed } from "./installed.ts";
import { type Contender, note, race, report } from "./measure.ts";
import { blosxom } from "./peers/blosxom.ts";
import { wordpress } from "./peers/wordpress.ts";

const theme = "wordpress-theme-twentytwentythree";

/** The same article from Skiff, WordPress and Blosxom, each a process that renders it afresh. */
export default async function peers(): Promise<void> {
  const { folder, posts, shown } = await commonBlog();
  const contenders: Record<string, Contender> = {
    empty: { run: () => runCgi([process.execPath, join(import.meta.dirname, "empty.cjs")], {}) },
    skiff: missOf(folder, shown),
  };
  if (installed("WordPress", "wordpress", theme, "php-cgi", "php-mysql", "mariadb-server")) {
    contenders.wordpress = await wordpress(posts, shown);
  }
  if (installed("Blosxom", "blosxom", "libcgi-pm-perl")) contenders.blosxom = blosxom(posts, shown);

  const times = await race(contenders, 21);
  const { skiff = Number.NaN, empty = Number.NaN } = times;
  const against = (time: number, other: number): string => `${time.toFixed(1)} ms against ${other.toFixed(1)}`;
  if (times.wordpress)
    report("CGI miss / WordPress", skiff / times.wordpress, { atMost: 0.33 }, against(skiff, times.wordpress));
  if (times.blosxom) {
    note("CGI miss / Blosxom", skiff / times.blosxom, against(skiff, times.blosxom));
    note("Blosxom / empty Node process", times.blosxom / empty, against(times.blosxom, empty));
  }
}
