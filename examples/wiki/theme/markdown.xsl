<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:skiff="urn:skiff" exclude-result-prefixes="skiff">
  <xsl:output method="html" doctype-system="about:legacy-compat"/>
  <xsl:param name="title"/>
  <xsl:param name="css"/>

  <xsl:template match="/">
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title><xsl:value-of select="$title"/></title>
        <link rel="stylesheet" href="{$css}"/>
      </head>
      <body><main><h1><xsl:value-of select="$title"/></h1><xsl:apply-templates select="page"/></main></body>
    </html>
  </xsl:template>

  <xsl:template match="page">
    <xsl:copy-of select="skiff:markdown(markdown)"/>
    <xsl:if test="not(markdown)"><p>This page has not been written yet.</p></xsl:if>
    <nav>
      <a href="{skiff:url(concat('/edit/', $title))}">Edit</a>
      <xsl:if test="markdown"> · <a href="{skiff:url(concat('/raw/', $title))}">Raw text</a></xsl:if>
    </nav>
  </xsl:template>
</xsl:stylesheet>
