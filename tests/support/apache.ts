import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { findProgram } from "./needs.ts";
import { freePort } from "./ports.ts";
import { scratch } from "./scratch.ts";
import { cgiPath, handToWebUser, isRoot, type SiteLayout, startServer, type WebServer } from "./web-server.ts";

const modules = "mpm_event authz_core alias cgid dir env filter deflate headers mime rewrite setenvif".split(" ");

export interface ApacheLayout extends SiteLayout {
  /** Modules to leave out, such as "headers". */
  without?: string[];
  /** "All" by default. */
  allowOverride?: string;
  /** Added to Apache's environment, such as TZ. */
  env?: Record<string, string>;
}

/** A real Apache with mod_cgid that serves SITE/public and obeys its .htaccess, like a shared host's. */
export async function startApache(layout: ApacheLayout): Promise<WebServer> {
  const { site, mountPath = "", extraConfig = "", without = [], allowOverride = "All" } = layout;
  const port = layout.port ?? (await freePort());
  const folder = scratch();
  const publicFolder = join(site, "public");
  const scriptAlias = mountPath.endsWith("/index.cgi");
  const documentRoot = mountPath ? join(folder, "htdocs") : publicFolder;
  if (mountPath) mkdirSync(dirname(join(documentRoot, mountPath)), { recursive: true });
  if (mountPath && !scriptAlias) symlinkSync(publicFolder, join(documentRoot, mountPath));

  const loaded = modules.filter((name) => !without.includes(name));
  writeFileSync(
    join(folder, "httpd.conf"),
    `${loaded.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join("\n")}
ServerRoot "${folder}"
ServerName 127.0.0.1
Listen 127.0.0.1:${port}
${isRoot ? "User www-data\nGroup www-data" : ""}
PidFile httpd.pid
DefaultRuntimeDir .
ScriptSock cgi.sock
ErrorLog /dev/stderr
StartServers 1
TypesConfig /etc/mime.types
DocumentRoot "${documentRoot}"
SetEnv PATH "${cgiPath}"
<Directory />
  Options FollowSymLinks
  AllowOverride ${scriptAlias ? "None" : allowOverride}
  ${scriptAlias ? "CGIPassAuth On" : ""}
</Directory>
${scriptAlias ? `ScriptAlias "${dirname(mountPath)}/" "${publicFolder}/"` : ""}
${extraConfig}
`,
  );
  handToWebUser(site);
  const command = [findProgram("apache2") ?? "apache2", "-f", join(folder, "httpd.conf"), "-DFOREGROUND"];
  return startServer(command, port, { ...process.env, ...layout.env });
}
