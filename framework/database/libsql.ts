// A module of its own, because importing it loads 10 MB of native code.
export { default as Database } from "libsql";
