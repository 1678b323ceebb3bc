// `await` and `try` for steps that seldom wait. A request that meets no promise is answered without making one.

export type Eventually<Value> = Value | Promise<Value>;

export function andThen<Value, Next>(
  value: Eventually<Value>,
  next: (value: Value) => Eventually<Next>,
): Eventually<Next> {
  return value instanceof Promise ? value.then(next) : next(value);
}

export function orElse<Value>(
  attempt: () => Eventually<Value>,
  recover: (error: unknown) => Promise<Value>,
): Eventually<Value> {
  try {
    const value = attempt();
    return value instanceof Promise ? value.catch(recover) : value;
  } catch (error) {
    return recover(error);
  }
}
