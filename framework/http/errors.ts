import { fill } from "../../templates/i18n/message.ts";
import type { Translator } from "../../templates/index.ts";

type Values = Record<string, string | number>;

const defaultMessages: Record<number, string> = {
  400: "The request could not be understood.",
  401: "Please log in.",
  403: "You are not allowed to do that.",
  404: "There is no page at this address.",
  405: "This address does not take that kind of request.",
  413: "The request is too large.",
  500: "Something went wrong on the server.",
};

/** The one error type whose message a visitor sees. Any other is logged and becomes a bare 500. */
export class HttpError extends Error {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly #template: string;
  readonly #values: Values;

  /** `message` may hold placeholders such as {limit}, so that it can be translated before `values` fill them. */
  constructor(status: number, message?: string, options: { values?: Values; headers?: Record<string, string> } = {}) {
    const { values = {}, headers = {} } = options;
    const template = message ?? defaultMessages[status] ?? `The request failed with status ${status}.`;
    super(fill(template, values));
    this.name = "HttpError";
    this.status = status;
    this.headers = headers;
    this.#template = template;
    this.#values = values;
  }

  translated(translator: Translator): string {
    return translator.gettext(this.#template, this.#values);
  }
}
