<?xml version="1.0" encoding="UTF-8"?>
<!-- One category, to rename, move, merge or delete. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="entries.xsl"/>

  <xsl:template name="heading-actions">
    <a href="{/page/category/@view}" dir="auto"><xsl:value-of select="/page/category/@name"/></a>
  </xsl:template>

  <xsl:template name="main">
    <xsl:for-each select="/page/category">
      <xsl:for-each select="form"><div class="card narrow"><xsl:apply-templates select="."/></div></xsl:for-each>
      <form class="card narrow" method="post" action="{@delete}">
        <xsl:call-template name="delete-for-good">
          <xsl:with-param name="warning">
            <xsl:choose>
              <xsl:when test="@parent">
                <f:gettext name="{@parent}">Its websites and the categories inside it move to “{name}”.</f:gettext>
              </xsl:when>
              <xsl:otherwise>
                <f:gettext>Its own websites stay, without a category in this tree. The categories inside it move to the top level.</f:gettext>
              </xsl:otherwise>
            </xsl:choose>
          </xsl:with-param>
        </xsl:call-template>
      </form>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
