<?xml version="1.0" encoding="UTF-8"?>
<!-- One website, with its categories and its latest headlines. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" xmlns:skiff="urn:skiff" extension-element-prefixes="f skiff">
  <xsl:import href="directory.xsl"/>

  <xsl:template name="main"><xsl:apply-templates select="/page/website"/></xsl:template>

  <xsl:template match="page/website">
    <article>
      <header class="page-header">
        <h1 dir="auto"><xsl:value-of select="title"/></h1>
        <ul class="byline">
          <li><f:gettext date="{skiff:date(published)}">Listed since {date}</f:gettext></li>
          <xsl:if test="feed-url"><li><a href="{feed-url}"><f:gettext>Its feed</f:gettext></a></li></xsl:if>
        </ul>
      </header>
      <xsl:if test="description"><p class="description" dir="auto"><xsl:value-of select="description"/></p></xsl:if>
      <p class="visit"><a class="button outward" href="{url}"><f:gettext host="{url/@host}">Visit {host}</f:gettext></a></p>
      <xsl:call-template name="trees"/>
      <xsl:if test="headline">
        <section class="headlines">
          <h2><f:gettext>Latest headlines</f:gettext></h2>
          <ul><xsl:apply-templates select="headline"/></ul>
        </section>
      </xsl:if>
    </article>
  </xsl:template>

  <xsl:template match="headline">
    <li>
      <xsl:choose>
        <xsl:when test="@href"><a href="{@href}" rel="nofollow" dir="auto"><xsl:value-of select="."/></a></xsl:when>
        <xsl:otherwise><span dir="auto"><xsl:value-of select="."/></span></xsl:otherwise>
      </xsl:choose>
      <xsl:for-each select="@published">
        <xsl:text> </xsl:text>
        <time datetime="{.}"><xsl:value-of select="skiff:date(.)"/></time>
      </xsl:for-each>
    </li>
  </xsl:template>
</xsl:stylesheet>
