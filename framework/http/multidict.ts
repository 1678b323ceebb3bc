type Source<Value> = Iterable<readonly [string, Value]> | Record<string, Value | readonly Value[] | undefined>;

/** Query or form fields, where a name may repeat. Wraps URLSearchParams, FormData, pairs or a plain object. */
export class MultiDict<Value = string> implements Iterable<[string, Value]> {
  readonly #lists = new Map<string, Value[]>();

  constructor(source: Source<Value> = []) {
    for (const [name, value] of Symbol.iterator in source ? source : pairsOf(source)) {
      const list = this.#lists.get(name);
      if (list) list.push(value);
      else this.#lists.set(name, [value]);
    }
  }

  /** The first value of that name. */
  get(name: string): Value | undefined {
    return this.#lists.get(name)?.[0];
  }

  /** Every value of that name, in order; empty when there is none. */
  getlist(name: string): Value[] {
    return [...(this.#lists.get(name) ?? [])];
  }

  has(name: string): boolean {
    return this.#lists.has(name);
  }

  *[Symbol.iterator](): Iterator<[string, Value]> {
    for (const [name, list] of this.#lists) for (const value of list) yield [name, value];
  }
}

function pairsOf<Value>(object: Record<string, Value | readonly Value[] | undefined>): [string, Value][] {
  return Object.entries(object).flatMap(([name, value]) => {
    const values = (Array.isArray(value) ? value : value === undefined ? [] : [value]) as Value[];
    return values.map((one): [string, Value] => [name, one]);
  });
}
