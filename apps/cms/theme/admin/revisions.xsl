<?xml version="1.0" encoding="UTF-8"?>
<!-- An article's revisions, and what the chosen one changed. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" xmlns:skiff="urn:skiff" extension-element-prefixes="f skiff">
  <xsl:import href="writing.xsl"/>

  <xsl:template name="heading-actions">
    <a class="button secondary" href="{/page/revisions/@editor}"><f:gettext>Back to the editor</f:gettext></a>
  </xsl:template>

  <xsl:template name="main">
    <xsl:apply-templates select="/page/revisions"/>
  </xsl:template>

  <xsl:template match="revisions[not(revision)]">
    <p class="empty"><f:gettext>There is nothing here.</f:gettext></p>
  </xsl:template>

  <xsl:template match="revisions">
    <div class="editor-columns">
      <div class="card">
        <h2 dir="auto"><xsl:apply-templates select="@title"/></h2>
        <p class="muted"><f:gettext time="{skiff:date(revision[@shown]/@at, 'datetime')}">What changed on {time}, against the revision before.</f:gettext></p>
        <xsl:apply-templates select="changes | source"/>
        <xsl:for-each select="revision[@shown and not(@current)]">
          <form method="post" action="{@href}">
            <input type="hidden" name="version" value="{../@version}"/>
            <button class="button"><f:gettext>Restore this revision</f:gettext></button>
          </form>
        </xsl:for-each>
      </div>
      <nav class="card revisions" aria-label="{f:gettext('Revisions')}">
        <ol>
          <xsl:for-each select="revision">
            <li>
              <a href="{@href}">
                <xsl:if test="@shown"><xsl:attribute name="aria-current">page</xsl:attribute></xsl:if>
                <span><xsl:value-of select="skiff:date(@at, 'datetime')"/></span>
                <xsl:value-of select="concat(' ', @by, ' ')"/>
                <xsl:if test="@current"><span class="badge success"><f:gettext>Present text</f:gettext></span></xsl:if>
              </a>
            </li>
          </xsl:for-each>
        </ol>
      </nav>
    </div>
  </xsl:template>
</xsl:stylesheet>
