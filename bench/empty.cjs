// The yardstick: a Node process that does nothing.
