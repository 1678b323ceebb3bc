<?xml version="1.0" encoding="UTF-8"?>
<!-- One category or tag, to edit or delete. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" xmlns:skiff="urn:skiff" extension-element-prefixes="f skiff">
  <xsl:import href="writing.xsl"/>

  <xsl:template name="main">
    <xsl:for-each select="/page/term">
      <div class="card narrow">
        <xsl:if test="@kind = 'tag'"><p class="muted"><f:gettext>Give it another tag's name to merge the two.</f:gettext></p></xsl:if>
        <xsl:apply-templates select="form"/>
      </div>
      <form class="card narrow" method="post" action="{@delete}">
        <h2><f:gettext>Delete</f:gettext></h2>
        <xsl:choose>
          <xsl:when test="@kind = 'tag'"><p><f:gettext>Its articles stay, without this tag.</f:gettext></p></xsl:when>
          <xsl:when test="not(@used)"><p><f:gettext>It has no articles.</f:gettext></p></xsl:when>
          <xsl:when test="not(heir)"><p><f:gettext>Add another category first, so that its articles can move there.</f:gettext></p></xsl:when>
          <xsl:otherwise>
            <div class="field">
              <label for="heir"><f:gettext>Move its articles to</f:gettext></label>
              <select id="heir" name="heir">
                <xsl:for-each select="heir"><option value="{@id}"><xsl:value-of select="."/></option></xsl:for-each>
              </select>
            </div>
          </xsl:otherwise>
        </xsl:choose>
        <xsl:if test="@kind = 'tag' or heir or not(@used)"><button class="button danger"><f:gettext>Delete</f:gettext></button></xsl:if>
      </form>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
