<?xml version="1.0" encoding="UTF-8"?>
<!-- The links that cron has flagged, and the feeds it could not read. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="frame.xsl"/>

  <xsl:template name="head">
    <link rel="stylesheet" href="{$root}/assets/admin-review.css"/>
  </xsl:template>

  <xsl:template name="main">
    <xsl:apply-templates select="/page/review"/>
  </xsl:template>

  <xsl:template match="review">
    <nav class="tabs" aria-label="{f:gettext('Broken links')}">
      <a href="{$root}/admin/review/">
        <xsl:if test="@kind = 'links'"><xsl:attribute name="aria-current">page</xsl:attribute></xsl:if>
        <f:gettext>Dead or moved</f:gettext><xsl:text> </xsl:text><span class="badge"><xsl:value-of select="@links"/></span>
      </a>
      <a href="{$root}/admin/review/?kind=feeds">
        <xsl:if test="@kind = 'feeds'"><xsl:attribute name="aria-current">page</xsl:attribute></xsl:if>
        <f:gettext>Failing feeds</f:gettext><xsl:text> </xsl:text><span class="badge"><xsl:value-of select="@feeds"/></span>
      </a>
    </nav>
    <xsl:apply-templates select="finding"/>
    <xsl:if test="not(finding)"><p class="empty"><f:gettext>There is nothing to review.</f:gettext></p></xsl:if>
    <xsl:apply-templates select="paging"/>
  </xsl:template>

  <xsl:template match="finding">
    <xsl:variable name="decide" select="concat($root, '/admin/review/decide/', @id)"/>
    <div class="card reviewed">
      <h2 dir="auto"><a href="{$root}/admin/websites/{@id}"><xsl:value-of select="title"/></a></h2>
      <p><a href="{@url}" rel="noreferrer"><xsl:value-of select="@url"/></a></p>
      <p>
        <xsl:value-of select="problem"/>
        <xsl:for-each select="moved"><xsl:text> </xsl:text><a href="{.}" rel="noreferrer"><xsl:value-of select="."/></a></xsl:for-each>
      </p>
      <xsl:if test="../@kind = 'links'">
        <p class="muted"><xsl:value-of select="f:gettext('Found so on {count} days.', 'count', @days)"/></p>
        <form class="actions" method="post" action="{$decide}/dismiss">
          <xsl:if test="moved">
            <button class="button" formaction="{$decide}/adopt?{moved/@query}"><f:gettext>Use the new address</f:gettext></button>
          </xsl:if>
          <button class="button secondary" formaction="{$decide}/hide"><f:gettext>Hide the website</f:gettext></button>
          <button class="button secondary"><f:gettext>Dismiss</f:gettext></button>
        </form>
      </xsl:if>
    </div>
  </xsl:template>
</xsl:stylesheet>
