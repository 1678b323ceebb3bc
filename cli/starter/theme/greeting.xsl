<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" doctype-system="about:legacy-compat"/>
  <xsl:param name="root"/>

  <xsl:template match="/greeting">
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title>Hello, <xsl:value-of select="@to"/></title>
        <link rel="stylesheet" href="{$root}/assets/app.css"/>
      </head>
      <body>
        <main>
          <h1>Hello, <xsl:value-of select="@to"/>!</h1>
          <p>This page comes from <code>src/app.ts</code> and <code>theme/greeting.xsl</code>.</p>
          <p><a href="{link/@href}"><xsl:value-of select="link"/></a></p>
        </main>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
