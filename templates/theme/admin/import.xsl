<?xml version="1.0" encoding="UTF-8"?>
<!-- Uploading a file to import, the report on it, and the app's exports. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="frame.xsl"/>

  <xsl:template name="main">
    <xsl:apply-templates select="/page/report"/>
    <div class="card narrow">
      <xsl:apply-templates select="/page/form"/>
      <p class="muted"><xsl:value-of select="/page/limit"/></p>
    </div>
    <xsl:if test="/page/download">
      <section class="card narrow">
        <h2><f:gettext>Download everything</f:gettext></h2>
        <xsl:for-each select="/page/downloads-hint"><p><xsl:value-of select="."/></p></xsl:for-each>
        <p class="actions">
          <xsl:for-each select="/page/download">
            <a class="button secondary" href="{@href}"><xsl:value-of select="."/></a>
          </xsl:for-each>
        </p>
      </section>
    </xsl:if>
  </xsl:template>

  <xsl:template match="report">
    <section class="card" id="report">
      <h2>
        <xsl:choose>
          <xsl:when test="@dry-run = 'true'"><f:gettext>Dry run: nothing was changed</f:gettext></xsl:when>
          <xsl:otherwise><f:gettext>The import is done</f:gettext></xsl:otherwise>
        </xsl:choose>
      </h2>
      <ul>
        <xsl:for-each select="count"><li><xsl:value-of select="concat(@label, ': ', .)"/></li></xsl:for-each>
        <li><f:gettext>Skipped</f:gettext><xsl:value-of select="concat(': ', @skipped)"/></li>
      </ul>
      <xsl:for-each select="warning">
        <p class="finding">
          <span class="badge warning"><f:gettext>Warning</f:gettext></span>
          <xsl:text> </xsl:text>
          <span lang="en"><xsl:value-of select="."/></span>
        </p>
      </xsl:for-each>
      <xsl:for-each select="skip">
        <p class="finding">
          <span class="badge"><f:gettext>Skipped</f:gettext></span>
          <xsl:text> </xsl:text>
          <span lang="en"><xsl:value-of select="concat(@source, ': ', .)"/></span>
        </p>
      </xsl:for-each>
      <xsl:if test="more"><p class="muted"><xsl:value-of select="more"/></p></xsl:if>
    </section>
  </xsl:template>
</xsl:stylesheet>
