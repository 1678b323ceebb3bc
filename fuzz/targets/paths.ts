import assert from "node:assert/strict";
import { key } from "../../cache/key.ts";
import { isStaticPath } from "../../cache/static-files.ts";
import { cgiTarget, serverTarget } from "../../framework/hosts/request-target.ts";
import { ask, origin } from "../blog.ts";
import type { Targets } from "../target.ts";

const words = ["/../", "/./", "/.%2E/", "%5c", "%3f", "utm_x=1&", "?q=", "?p=", "&page=", "/page/2/", "feed.xml"];
const samples = ["/blog/a/%C3%A9/?b=2&a=1&utm_source=x", "http://example.org/blog/../x", "/blog/index.cgi/a;b"];

export default {
  target: {
    samples,
    words,
    run(input) {
      const text = input.toString();
      const variables = [{ REQUEST_URI: text, SCRIPT_NAME: "/blog/index.cgi" }, { PATH_INFO: text }];
      for (const target of [serverTarget(text, "/blog"), ...variables.map((one) => cgiTarget(one, "/blog"))]) {
        assert.match(new URL(origin + target).pathname, /^\/blog(\/|$)/);
      }
    },
  },
  keys: {
    samples,
    words,
    run(input) {
      const target = serverTarget(input.toString(), "");
      const found = key(target);
      assert.match(found ?? "", /^([\da-f]{32})?$/);
      assert.equal(key(`${target}${target.includes("?") ? "&" : "?"}utm_medium=a`), found);
      if (isStaticPath(target)) assert.ok(!target.includes("/."));
    },
  },
  blog: {
    samples: [
      ...["/", "/page/2/", "/2024/03/", "/2024/03/09/a-title/", "/?p=12", "/tag/a/", "/category/general/feed.xml"],
      ...["/search?q=a+%22b%22&page=2", "/sitemap.xml?page=1", "/assets/style.css", "/media/2024/a.png", "/admin/"],
    ],
    words: [...words, "/../../data/secret", "..%2f..%2fskiff.config.json"],
    async run(input) {
      const target = serverTarget(input.toString(), "/blog");
      const { status, headers } = await ask(target);
      if (/data.*secret|skiff\.config/.test(target) && /^\/blog\/(assets|media)\/[^?]*$/.test(target)) {
        assert.notEqual(status, 200);
      }
      assert.equal(new URL(headers.get("location") ?? "", origin).origin, origin);
    },
  },
} satisfies Targets;
