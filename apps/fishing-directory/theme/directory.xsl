<?xml version="1.0" encoding="UTF-8"?>
<!-- What the directory's views share: the layout, a website in a list, and breadcrumbs. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" xmlns:skiff="urn:skiff" extension-element-prefixes="f skiff">
  <xsl:import href="layout.xsl"/>

  <xsl:template name="styles">
    <link rel="stylesheet" href="{$root}/assets/directory.css"/>
  </xsl:template>

  <xsl:template match="listing/website">
    <article class="teaser">
      <h2 dir="auto"><a href="{@href}"><xsl:copy-of select="match/title/node() | title[not(../match)]/text()"/></a></h2>
      <ul class="byline">
        <li><a class="outward" href="{url}"><bdi><xsl:value-of select="url/@host"/></bdi></a></li>
        <xsl:for-each select="category">
          <li><a class="filed-under" href="{@href}"><bdi><xsl:value-of select="."/></bdi></a></li>
        </xsl:for-each>
      </ul>
      <xsl:if test="description">
        <p dir="auto"><xsl:copy-of select="match/snippet/node() | description[not(../match)]/text()"/></p>
      </xsl:if>
    </article>
  </xsl:template>

  <xsl:template match="tree">
    <nav class="tree" aria-labelledby="skiff:tree-{@number}">
      <h2 class="label" id="skiff:tree-{@number}"><xsl:value-of select="@name"/></h2>
      <div>
        <xsl:if test="crumb">
          <ol class="breadcrumbs">
            <li><a href="{@all}"><f:gettext context="categories">All</f:gettext></a></li>
            <xsl:for-each select="crumb">
              <li>
                <a href="{@href}">
                  <xsl:if test="position() = last() and /page/listing"><xsl:attribute name="aria-current">true</xsl:attribute></xsl:if>
                  <bdi><xsl:value-of select="."/></bdi>
                </a>
              </li>
            </xsl:for-each>
          </ol>
        </xsl:if>
        <xsl:if test="choice">
          <ul class="choices">
            <xsl:for-each select="choice">
              <li>
                <a href="{@href}">
                  <bdi><xsl:value-of select="."/></bdi>
                  <xsl:text> </xsl:text>
                  <span class="count"><xsl:value-of select="@count"/></span>
                </a>
              </li>
            </xsl:for-each>
          </ul>
        </xsl:if>
      </div>
    </nav>
  </xsl:template>

  <xsl:template name="trees">
    <xsl:if test="/page/tree[*]"><div class="trees"><xsl:apply-templates select="/page/tree[*]"/></div></xsl:if>
  </xsl:template>
</xsl:stylesheet>
