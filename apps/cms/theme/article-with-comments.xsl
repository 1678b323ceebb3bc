<?xml version="1.0" encoding="UTF-8"?>
<!-- Used in place of article.xsl where there are comments or a form, so that other pages load neither. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" xmlns:skiff="urn:skiff" extension-element-prefixes="f skiff">
  <xsl:import href="article.xsl"/>
  <xsl:import href="comments.xsl"/>

  <xsl:template match="page/article">
    <xsl:apply-imports/>
    <xsl:apply-templates select="../comments"/>
  </xsl:template>
</xsl:stylesheet>
