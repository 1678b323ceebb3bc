import { describe } from "node:test";
import { useMariaDbForSites } from "./support/mariadb.ts";
import { needs } from "./support/needs.ts";

const { skip } = needs("mariadb");
if (skip) describe("importing on MariaDB", { skip }, () => {});
else {
  useMariaDbForSites();
  await import("./import.test.ts");
}
