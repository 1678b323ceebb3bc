import { apacheTypes, stampOf } from "./generation.ts";
import { trackingNames } from "./key.ts";

// Apache parses these rules anew for each request, so every line and every pattern slows a cached page.

export interface RuleOptions {
  /** The path of the site's URL: "" or "/blog". */
  mountPath: string;
  /** What the site sends with every answer. */
  headers?: Record<string, string>;
  /** The cache-control and vary of a cached page, unless `headers` has them. */
  pageHeaders?: Record<string, string>;
  cdnLifetime?: number;
  /** False for a host that does not allow the Options directive. */
  options?: boolean;
}

// Any other type, such as an uploaded page or SVG that could carry a script, is sent by the site with its own headers.
const passiveTypes =
  "avif|gif|ico|jpe?g|png|webp|mp3|mp4|m4a|ogg|opus|flac|wav|webm|pdf|zip|epub|docx|xlsx|pptx|od[tsp]|woff2?|ttf|otf";
// Apache picks a handler by any of a name's extensions, so it would run "x.php.jpg".
const programTypes = "f?cgi|pl|py|rb|sh|php[0-9]*|pht|phtml|phar|shtml?|asis|var";
// The types on which hosts disagree.
const assetTypes = { js: "text/javascript", ico: "image/x-icon", opus: "audio/opus", avif: "image/avif" };
const textExtensions = `${Object.keys(apacheTypes).join(" ")} css js svg`;

/** The text of public/.htaccess. docs/cache.md explains it. */
export function apacheRules(site: RuleOptions): string {
  const { mountPath, headers = {}, cdnLifetime = 0, options = true } = site;
  const base = `${mountPath.replace(/\/(?:index\.cgi\/?)?$/, "")}/`;
  if (!/^\/[^\s"\\?#]*$/.test(base)) {
    throw new Error(`${JSON.stringify(mountPath)} is not a URL path. Start it with "/" and write a space as %20.`);
  }
  const types = Object.entries({ ...apacheTypes, ...assetTypes }).map(([name, type]) => `AddType ${type} ${name}`);
  const sendsPages = Object.values(headers).every(isLiteral);
  // The two ErrorDocuments catch a page that is cleared between the rules finding it and Apache opening it.
  return String.raw`${options ? "Options +ExecCGI" : ""}
<Files "index.cgi">
SetHandler cgi-script
</Files>
${types.join("\n")}
AddCharset utf-8 ${textExtensions}
FileETag MTime Size
<IfModule mod_deflate.c>
AddOutputFilter DEFLATE ${textExtensions}
</IfModule>
<IfModule mod_rewrite.c>
RewriteEngine On
RewriteBase ${base}
ErrorDocument 404 ${base}index.cgi
<Files "${"?".repeat(32)}.*">
SetHandler default-handler
ErrorDocument 403 ${base}index.cgi
</Files>
<IfModule mod_headers.c>
${headerRules(site)}
${sendsPages ? pageRules(stampOf(headers, cdnLifetime)) : ""}
</IfModule>
RewriteCond %{REQUEST_FILENAME} -f
RewriteRule ^(?!.*(/\.|\.(${programTypes})\.))(assets/.+\.(css|js|svg)|(assets|media)/.+\.(${passiveTypes})|\.well-known/(acme-challenge/[\w-]+|pki-validation/\w+\.txt))$ - [NC,END,E=REDIRECT_SKIFF_FILE:1]
RewriteRule ^index\.cgi(/|$) - [END,E=HTTP_AUTHORIZATION:%{HTTP:Authorization}]
RewriteRule ^ index.cgi [END,E=HTTP_AUTHORIZATION:%{HTTP:Authorization},E=SKIFF_CLOCK:%{TIME}]
</IfModule>
<IfModule !mod_rewrite.c>
${options ? "Options -Indexes" : ""}
<IfModule mod_alias.c>
RedirectMatch 404 "^(?!.*/index\.cgi/).*/(cache/($|pages|old-|hold-|static|clock|database)|(feed|atom)\.xml$|\.(?!well-known/))"
</IfModule>
</IfModule>
`.replace(/^\n/gm, "");
}

/** Leads an anonymous visitor to the stored page, while a marker vouches for the present time. */
function pageRules(stamp: string): string {
  const isAnonymous = "-z req_novary('Authorization') && req_novary('Cookie') !~ /skiff_session/";
  // Leaves the query without its tracking parameters in $2, and a "?" in $3 if that is not empty.
  const query = `'%{QUERY_STRING}#?' =~ /^(?:((?:${trackingNames})(?:=[^&#]*)?(?=[&#]))&?)*+(?:#|(.+?)(?:&(?1))*#(.))/i`;
  // A rule is not told its folder. It is what is left of the file's path without the part that the rule matched.
  const folder = String.raw`%{REQUEST_FILENAME}%{PATH_INFO}?$0?%1 ^(.*/)(.*)\?\2\?(.*)`;
  const day = "%{TIME_YEAR}%{TIME_MON}%{TIME_DAY}";
  const times = [day, `${day}%{TIME_HOUR}`, `${day}%{TIME_HOUR}%{TIME_MIN}`, "%{TIME}"];
  const lookups = Object.keys(apacheTypes).map(
    (extension) => `RewriteCond %{ENV:SKIFF_PATH}.${extension} -s
RewriteRule ^ cache/pages/%{ENV:SKIFF_KEY}.${extension} [END,E=SKIFF_FILE:1,E=SKIFF_PAGE:1]`,
  );
  return `RewriteCond expr "%{REQUEST_METHOD} in {'GET','HEAD'} && ${isAnonymous} && ${query} && md5('%{REQUEST_URI}$3$2') =~ /(.+)/"
RewriteCond ${folder}
${times.map((time) => `RewriteCond %1cache/pages/clock-${stamp}-${time} -f`).join(" [OR]\n")}
RewriteRule ^[^?]*$ - [E=SKIFF_KEY:%3,E=SKIFF_PATH:%1cache/pages/%3]
${lookups.join("\n")}`;
}

/** Only for what Apache sends by itself. Rewriting to a page puts REDIRECT_ before the variables' names. */
function headerRules({ headers = {}, pageHeaders = {} }: RuleOptions): string {
  const set = (all: Record<string, string>, variable: string): string[] =>
    Object.entries(all)
      .filter(([name, value]) => name !== "content-type" && isLiteral(value))
      .map(([name, value]) => `Header set ${name} "${escaped(value)}" env=REDIRECT_SKIFF_${variable}`);
  const control = headers["cache-control"] ?? pageHeaders["cache-control"] ?? "no-cache";
  return [
    ...set({ ...headers, "cache-control": "no-cache" }, "FILE"),
    ...set({ "x-cache": "hit", "server-timing": "cache;desc=static" }, "PAGE"),
    ...(control === "no-cache" ? [] : set({ "cache-control": control }, "PAGE")),
    ...(pageHeaders.vary && !headers.vary ? [`Header merge vary ${pageHeaders.vary} env=REDIRECT_SKIFF_PAGE`] : []),
    // A page's file time stands for its content, not its age.
    "Header unset Last-Modified env=REDIRECT_SKIFF_PAGE",
    "RequestHeader unset If-Modified-Since env=REDIRECT_SKIFF_PAGE",
    // Compressing adds a suffix to the ETag, which Apache then fails to recognise.
    String.raw`RequestHeader edit* If-None-Match "-(gzip|br)\"" "\""`,
  ].join("\n");
}

/** Apache would expand these, and has no escape for them. */
function isLiteral(value: string): boolean {
  return !/^expr=|\$\{/.test(value);
}

function escaped(value: string): string {
  return value.trim().replaceAll("\\", "\\\\\\\\").replaceAll('"', '\\"').replaceAll("%", "%%");
}

/** For the site folder's own .htaccess, in case all of it is uploaded to the web root. public/ has rules that replace these. */
export function privateFolderRules(): string {
  return String.raw`<IfModule mod_rewrite.c>
RewriteEngine On
RewriteRule ^(app|data|theme|src|node_modules|skiff|package|\.skiff|\.app)\b - [F]
</IfModule>
<IfModule !mod_rewrite.c>
<IfModule mod_alias.c>
RedirectMatch 403 "^(?!.*/(index\.cgi|assets|media)/).*/((app|data|theme|src|node_modules)/|skiff\.config|\.skiff|\.app)"
</IfModule>
</IfModule>
`;
}
