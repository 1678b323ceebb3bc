<?xml version="1.0" encoding="UTF-8"?>
<!-- Links to the pages before and after this one in a listing. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:template match="paging">
    <xsl:param name="previous" select="f:pgettext('page', 'Previous')"/>
    <xsl:param name="next" select="f:pgettext('page', 'Next')"/>
    <xsl:if test="@previous or @next">
      <nav class="paging" aria-label="{f:gettext('Paging')}">
        <xsl:if test="@previous"><a rel="prev" href="{@previous}"><xsl:value-of select="$previous"/></a></xsl:if>
        <span><f:gettext number="{@number}">Page {number}</f:gettext></span>
        <xsl:if test="@next"><a rel="next" href="{@next}"><xsl:value-of select="$next"/></a></xsl:if>
      </nav>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>
