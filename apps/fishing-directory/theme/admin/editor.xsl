<?xml version="1.0" encoding="UTF-8"?>
<!-- The form for one website. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="entries.xsl"/>

  <xsl:template name="heading-actions">
    <xsl:for-each select="/page/editor/entry/@view"><a href="{.}"><f:gettext>View its page</f:gettext></a></xsl:for-each>
  </xsl:template>

  <xsl:template name="main">
    <xsl:apply-templates select="/page/editor"/>
  </xsl:template>

  <xsl:template match="editor">
    <form class="card narrow" method="post" action="{form/@action}">
      <xsl:apply-templates select="form/errors"/>
      <xsl:if test="saved">
        <div class="notice warning">
          <strong><f:gettext>What is saved now</f:gettext></strong>
          <dl class="facts">
            <xsl:for-each select="saved">
              <dt><xsl:value-of select="@label"/></dt>
              <dd dir="auto"><xsl:value-of select="."/><xsl:if test=". = ''">–</xsl:if></dd>
            </xsl:for-each>
          </dl>
        </div>
      </xsl:if>
      <xsl:apply-templates select="duplicates"/>
      <xsl:apply-templates select="form/field[@name != 'anyway']"/>
      <div class="actions"><xsl:apply-templates select="form/button"/></div>
    </form>
    <xsl:for-each select="entry">
      <form class="card narrow" method="post" action="{../@delete}">
        <p><xsl:apply-templates select="url"/></p>
        <xsl:call-template name="suggester"/>
        <input type="hidden" name="id" value="{@id}"/>
        <xsl:call-template name="delete-websites"/>
      </form>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
