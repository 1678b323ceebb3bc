<?xml version="1.0" encoding="UTF-8"?>
<!-- An article among the results of a search. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="blog.xsl"/>
  <xsl:import href="search-page.xsl"/>

  <xsl:template match="listing/article">
    <article class="teaser">
      <h2 dir="auto">
        <a href="{@href}">
          <xsl:copy-of select="match/title/node()"/>
          <xsl:if test="not(title)"><f:gettext>Untitled</f:gettext></xsl:if>
        </a>
      </h2>
      <xsl:if test="match/@kind = 'article'"><xsl:call-template name="byline"/></xsl:if>
      <xsl:if test="match/snippet != ''"><p dir="auto"><xsl:copy-of select="match/snippet/node()"/></p></xsl:if>
    </article>
  </xsl:template>
</xsl:stylesheet>
