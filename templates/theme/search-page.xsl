<?xml version="1.0" encoding="UTF-8"?>
<!-- The search form and its results. An app's search.xsl imports it after the layout, and draws each result. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="paging.xsl"/>

  <xsl:template name="page-title">
    <xsl:if test="/page/query != ''"><xsl:value-of select="/page/query"/> · </xsl:if>
    <f:gettext context="heading">Search</f:gettext>
  </xsl:template>

  <xsl:template name="main">
    <header class="page-header">
      <h1><f:gettext context="heading">Search</f:gettext></h1>
      <xsl:apply-templates select="/page/site/search"/>
    </header>
    <xsl:choose>
      <xsl:when test="/page/error"><p><xsl:value-of select="/page/error"/></p></xsl:when>
      <xsl:when test="/page/listing/*"><xsl:apply-templates select="/page/listing/*"/></xsl:when>
      <xsl:otherwise>
        <xsl:if test="/page/query != ''"><p><f:gettext>Nothing was found. Check the spelling, or try fewer words.</f:gettext></p></xsl:if>
        <p class="search-hint"><f:gettext>Put words in quotation marks to find an exact phrase.</f:gettext></p>
      </xsl:otherwise>
    </xsl:choose>
    <xsl:apply-templates select="/page/paging"/>
  </xsl:template>
</xsl:stylesheet>
