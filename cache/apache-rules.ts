// Any other type, such as an uploaded page or SVG that could carry a script, is sent by the site with its own headers.
const passiveTypes =
  "avif|gif|ico|jpe?g|png|webp|mp3|mp4|m4a|ogg|opus|flac|wav|webm|pdf|zip|epub|docx|xlsx|pptx|od[tsp]|woff2?|ttf|otf";
// Apache picks a handler by any of a name's extensions, so it would run "x.php.jpg".
const programTypes = "f?cgi|pl|py|rb|sh|php[0-9]*|pht|phtml|phar|shtml?|asis|var";

/** The text of public/.htaccess. `mountPath` is the path of the site's URL: "" or "/blog". */
export function apacheRules({ mountPath }: { mountPath: string }): string {
  const base = `${mountPath.replace(/\/(?:index\.cgi\/?)?$/, "")}/`;
  if (!/^\/[^\s"\\?#]*$/.test(base)) {
    throw new Error(`${JSON.stringify(mountPath)} is not a URL path. Start it with "/" and write a space as %20.`);
  }
  return String.raw`# Written by "skiff build", which overwrites changes.
Options -Indexes +ExecCGI
<Files "index.cgi">
  SetHandler cgi-script
</Files>

<IfModule mod_rewrite.c>
  RewriteEngine On
  RewriteBase ${base}

  # Apache keeps this header from CGI programs unless told otherwise.
  RewriteCond %{HTTP:Authorization} .
  RewriteRule ^ - [E=HTTP_AUTHORIZATION:%{HTTP:Authorization}]
  RewriteRule ^index\.cgi(/|$) - [L]

  # Existing assets and media need no process, unless they are hidden or could be run.
  RewriteCond $0 !/\.
  RewriteCond $0 !\.(${programTypes})\. [NC]
  RewriteCond %{REQUEST_FILENAME} -f
  RewriteRule ^(assets/.+\.(css|js|svg)|(assets|media)/.+\.(${passiveTypes}))$ - [NC,L]

  # Hosts renew certificates through files that they put here.
  RewriteCond %{REQUEST_FILENAME} -f
  RewriteRule ^\.well-known/(acme-challenge/[\w-]+|pki-validation/\w+\.txt)$ - [L]

  # All else goes to the site, so no other file here can be fetched. The site reads its path from REQUEST_URI.
  RewriteRule ^ index.cgi [L]
</IfModule>

# Without rewriting the site is at index.cgi/, and the cache and hidden files must still stay private.
<IfModule !mod_rewrite.c>
  <IfModule mod_alias.c>
    RedirectMatch 404 "^(?!.*/index\.cgi/).*/(cache/(pages|old-|hold-)|\.(?!well-known/))"
  </IfModule>
</IfModule>
`;
}
