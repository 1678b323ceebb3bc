import { atomFeed, defineSite, rssFeed, sitemap } from "skiff-cgi";
import { articleOrPage } from "./pages/article.ts";
import { errorPage } from "./pages/error.ts";
import { feedAt } from "./pages/feeds.ts";
import { frontPage, olderPages, termPages } from "./pages/listing.ts";
import { sitemapSections } from "./pages/sitemap.ts";
import { allPaths, popularPaths } from "./pages/warming.ts";
import { nextPublication } from "./store/schedule.ts";
import type { Tables } from "./store/schema.ts";

export default defineSite<Tables>({
  migrations: [
    () => import("./migrations/001-articles.ts"),
    () => import("./migrations/002-revisions.ts"),
    () => import("./migrations/003-media.ts"),
    () => import("./migrations/004-comments.ts"),
    () => import("./migrations/005-search.ts"),
  ],
  root: (blog) => ({
    index: frontPage(blog),
    page: olderPages(blog),
    category: termPages(blog, "category"),
    tag: termPages(blog, "tag"),
    "feed.xml": feedAt(blog, "/feed.xml", rssFeed),
    "atom.xml": feedAt(blog, "/atom.xml", atomFeed),
    "sitemap.xml": sitemap(sitemapSections(blog)),
    default: articleOrPage(blog),
  }),
  errorPage,
  popularPaths,
  allPaths,
  nextChange: (blog) => nextPublication(blog.db),
  setUp: async (blog, options) => (await import("./set-up.ts")).setUp(blog, options),
  importFrom: async (blog, source, run) => (await import("./import/index.ts")).importFrom(blog, source, run),
});
