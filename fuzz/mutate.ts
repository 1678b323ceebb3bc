import { createHash } from "node:crypto";
import type { Target } from "./target.ts";

const maxBytes = 65_536;
const commonWords = [
  ..."\0\t\n\r \"#%&'()*+,-./:;<=>?@[\\]{|}\x1a\x7f\u00a0\u0301\u2028\ufeff\uffffİß東😀",
  ..."%00 %0a %2f %2e%2e %25 %c3 %ff %ed%a0%80 .. // -1 0 1e999 4294967296 99999999999999999999".split(" "),
  ..."__proto__ constructor toString $& $` &#0; &#xD800; &#x110000; &amp; <![CDATA[ ]]> <!-- -->".split(" "),
];

/** Gives an endless series of inputs, which is the same for the same seed. */
export function mutator({ samples, words = [] }: Target, seed: string): () => Buffer {
  let state = createHash("sha256").update(seed).digest().readInt32LE() || 1;
  function below(limit: number): number {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  }
  const pick = <T>(list: readonly T[]): T => list[below(list.length)] as T;
  const originals = samples.map((sample) => Buffer.from(sample));
  const word = (): Buffer => Buffer.from(pick(words.length > 0 && below(2) ? words : commonWords));
  function pieceOf(bytes: Buffer): Buffer {
    const start = below(bytes.length);
    return bytes.subarray(start, start + 1 + below(pick([4, 16, 128])));
  }
  function repeated(piece: Buffer): Buffer {
    const size = piece.length * (2 + below(pick([4, 4, 4, 4, 40, 40, 400, 30_000])));
    return size > 0 ? Buffer.alloc(Math.min(size, maxBytes / 2), piece) : piece;
  }
  const insertions: ((bytes: Buffer) => Buffer)[] = [
    () => Buffer.alloc(0),
    () => Buffer.of(below(256)),
    () => Buffer.of(32 + below(95)),
    word,
    word,
    word,
    () => pieceOf(pick(originals)),
    (bytes) => repeated(below(2) ? pieceOf(bytes) : word()),
  ];

  return () => {
    let bytes: Buffer = pick(originals);
    for (let changes = 1 + below(pick([1, 3, 8])); changes > 0; changes--) {
      const start = below(bytes.length + 1);
      const inserted = pick(insertions)(bytes);
      const removed = below(50) ? pick([0, 0, 1, inserted.length % 16, below(16)]) : bytes.length;
      bytes = Buffer.concat([bytes.subarray(0, start), inserted, bytes.subarray(start + removed)]);
      bytes = bytes.subarray(0, maxBytes);
    }
    return bytes;
  };
}
