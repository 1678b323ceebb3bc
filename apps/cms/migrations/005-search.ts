import type { Migration } from "skiff-cgi";

const migration: Migration = async () => {};

export default migration;
