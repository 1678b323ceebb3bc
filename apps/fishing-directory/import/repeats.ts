/** The entries met so far. One with a feed repeats an entry with that feed; one without, an entry with its address. */
export class Repeats {
  readonly #urls = new Set<string>();
  readonly #feeds = new Set<string>();

  has(url: string, feedUrl: string | null | undefined): boolean {
    return feedUrl ? this.#feeds.has(feedUrl) : this.#urls.has(url);
  }

  add(url: string, feedUrl: string | null | undefined): void {
    this.#urls.add(url);
    if (feedUrl) this.#feeds.add(feedUrl);
  }
}
