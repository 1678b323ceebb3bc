<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="markdown.xsl"/>
  <xsl:import href="form.xsl"/>
  <xsl:template match="page"><xsl:apply-templates select="form | theirs"/></xsl:template>
  <xsl:template match="theirs"><h2>Their text</h2><pre><xsl:value-of select="."/></pre></xsl:template>
</xsl:stylesheet>
