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

  constructor(status: number, message?: string, headers: Record<string, string> = {}) {
    super(message ?? defaultMessages[status] ?? `The request failed with status ${status}.`);
    this.name = "HttpError";
    this.status = status;
    this.headers = headers;
  }
}
