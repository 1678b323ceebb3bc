<?xml version="1.0" encoding="UTF-8"?>
<!-- The page for 404 and every other error. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="layout.xsl"/>

  <xsl:template name="page-title"><xsl:call-template name="error-title"/></xsl:template>

  <xsl:template name="main">
    <header class="page-header">
      <p class="label"><f:gettext status="{/page/error/@status}">Error {status}</f:gettext></p>
      <h1><xsl:call-template name="error-title"/></h1>
      <p class="lead">
        <xsl:choose>
          <xsl:when test="/page/error/@status = 404">
            <f:gettext>There is nothing at this address. It may have been moved or mistyped.</f:gettext>
          </xsl:when>
          <xsl:otherwise><xsl:value-of select="/page/error"/></xsl:otherwise>
        </xsl:choose>
      </p>
      <xsl:if test="/page/error/@status = 404"><xsl:apply-templates select="/page/site/search"/></xsl:if>
    </header>
    <xsl:for-each select="/page/menu[@name = 'latest'][link]">
      <section class="suggestions">
        <h2 class="label"><f:gettext>Recently added</f:gettext></h2>
        <xsl:apply-templates select="."/>
      </section>
    </xsl:for-each>
    <p><a class="button" href="{/page/site/@href}"><f:gettext>Go to the front page</f:gettext></a></p>
  </xsl:template>

  <xsl:template name="error-title">
    <xsl:choose>
      <xsl:when test="/page/error/@status = 404"><f:gettext>Page not found</f:gettext></xsl:when>
      <xsl:when test="/page/error/@status &lt; 500"><f:gettext>That did not work</f:gettext></xsl:when>
      <xsl:otherwise><f:gettext>Something went wrong</f:gettext></xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
