<?xml version="1.0" encoding="UTF-8"?>
<!-- The page for 404 and every other error. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="layout.xsl"/>

  <xsl:template name="window-title">
    <xsl:call-template name="error-title"/>
    <xsl:text> · </xsl:text>
    <xsl:value-of select="/page/site/title"/>
  </xsl:template>

  <xsl:template name="main">
    <header class="page-header">
      <p class="label">Error <xsl:value-of select="/page/error/@status"/></p>
      <h1><xsl:call-template name="error-title"/></h1>
      <p class="lead">
        <xsl:choose>
          <xsl:when test="/page/error/@status = 404">There is nothing at this address. It may have been moved or mistyped.</xsl:when>
          <xsl:otherwise><xsl:value-of select="/page/error"/></xsl:otherwise>
        </xsl:choose>
      </p>
    </header>
    <p><a class="button" href="{/page/site/@href}">Go to the front page</a></p>
  </xsl:template>

  <xsl:template name="error-title">
    <xsl:choose>
      <xsl:when test="/page/error/@status = 404">Page not found</xsl:when>
      <xsl:when test="/page/error/@status &lt; 500">That did not work</xsl:when>
      <xsl:otherwise>Something went wrong</xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
