<?xml version="1.0" encoding="UTF-8"?>
<!-- What the pages for websites, suggestions and categories share. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="list.xsl"/>

  <xsl:template name="head">
    <link rel="stylesheet" href="{$root}/assets/admin-directory.css"/>
  </xsl:template>

  <xsl:template match="entry/url">
    <xsl:choose>
      <xsl:when test="@href"><a class="address" href="{@href}" rel="noreferrer" dir="ltr"><xsl:value-of select="."/></a></xsl:when>
      <xsl:otherwise><span class="address"><xsl:value-of select="."/></span></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="filing">
    <xsl:for-each select="filed[. != '']">
      <xsl:text> </xsl:text><span class="badge filed" dir="auto"><xsl:value-of select="."/></span>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="suggester">
    <xsl:if test="note | contact">
      <dl class="facts">
        <xsl:for-each select="note"><dt><f:gettext>Note to the editors</f:gettext></dt><dd dir="auto"><xsl:value-of select="."/></dd></xsl:for-each>
        <xsl:for-each select="contact"><dt><f:gettext>Suggested by</f:gettext></dt><dd dir="auto"><xsl:value-of select="."/></dd></xsl:for-each>
      </dl>
    </xsl:if>
  </xsl:template>

  <xsl:template match="duplicates">
    <div class="notice warning duplicates">
      <strong><f:gettext>Already in the directory</f:gettext></strong>
      <ul>
        <xsl:for-each select="entry">
          <li>
            <a href="{@edit}" dir="auto"><xsl:value-of select="title"/></a>
            <xsl:value-of select="concat(' (', status, ')')"/>
            <xsl:call-template name="filing"/>
            <xsl:apply-templates select="url"/>
          </li>
        </xsl:for-each>
      </ul>
      <xsl:if test="@new"><xsl:apply-templates select="../form/field[@name = 'anyway']"/></xsl:if>
    </div>
  </xsl:template>

  <xsl:template name="delete-websites">
    <xsl:call-template name="delete-for-good">
      <xsl:with-param name="warning" select="f:gettext('This cannot be undone. What is hidden or rejected can be brought back.')"/>
    </xsl:call-template>
  </xsl:template>
</xsl:stylesheet>
