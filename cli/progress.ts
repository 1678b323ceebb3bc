export interface Progress {
  update(done: number, total?: number): void;
  finish(): void;
}

/** A line on standard error that rewrites itself. Silent unless that is a terminal. */
export function progressLine(label: string): Progress {
  let shownAt = 0;
  return {
    update(done, total) {
      if (!process.stderr.isTTY || Date.now() - shownAt < 100) return;
      shownAt = Date.now();
      process.stderr.write(`\r\x1b[K${label} ${total ? `${Math.floor((100 * done) / total)}%` : done}`);
    },
    finish() {
      if (shownAt > 0) process.stderr.write("\r\x1b[K");
    },
  };
}

/** File names and titles come from outside, and must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}
