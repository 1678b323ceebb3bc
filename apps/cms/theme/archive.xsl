<?xml version="1.0" encoding="UTF-8"?>
<!-- The archive's overview, and the indexes of categories and tags. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="blog.xsl"/>
  <xsl:import href="paging.xsl"/>

  <xsl:template name="page-title">
    <xsl:choose>
      <xsl:when test="/page/@kind = 'archive'"><f:gettext>Archive</f:gettext></xsl:when>
      <xsl:otherwise><xsl:apply-templates select="/page/terms" mode="heading"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="main">
    <header class="page-header"><h1><xsl:call-template name="page-title"/></h1></header>
    <xsl:for-each select="/page/archive/year">
      <section class="archive-part">
        <h2><a href="{@href}"><xsl:value-of select="@number"/></a></h2>
        <xsl:apply-templates select="."/>
      </section>
    </xsl:for-each>
    <xsl:for-each select="/page[@kind = 'archive']/terms[*]">
      <section class="archive-part">
        <h2><xsl:apply-templates select="." mode="heading"/></h2>
        <xsl:apply-templates select="."/>
      </section>
    </xsl:for-each>
    <xsl:apply-templates select="/page[@kind = 'terms']/terms[*]"/>
    <xsl:if test="not(/page/archive/year or /page/terms/*)"><p><f:gettext>Nothing has been published yet.</f:gettext></p></xsl:if>
    <xsl:apply-templates select="/page/paging"/>
  </xsl:template>

  <xsl:template match="terms[@kind = 'category']" mode="heading"><f:gettext>Categories</f:gettext></xsl:template>
  <xsl:template match="terms[@kind = 'tag']" mode="heading"><f:gettext>Tags</f:gettext></xsl:template>

  <xsl:template match="terms">
    <ul class="tags">
      <xsl:for-each select="*">
        <li><a href="{@href}" dir="auto"><xsl:value-of select="."/></a></li>
      </xsl:for-each>
      <xsl:if test="@more"><li><a href="{@more}"><strong><f:gettext>Show all</f:gettext></strong></a></li></xsl:if>
    </ul>
  </xsl:template>
</xsl:stylesheet>
