<?xml version="1.0" encoding="UTF-8"?>
<!-- The findings of "skiff doctor". -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="frame.xsl"/>

  <xsl:template name="main">
    <form class="card narrow" method="post" action="{$root}/admin/checks/repair">
      <h2><f:gettext>On the server</f:gettext></h2>
      <xsl:apply-templates select="/page/local/finding"/>
      <p class="muted"><f:gettext>Repairing writes index.cgi, .htaccess and the assets anew, as "skiff build" does.</f:gettext></p>
      <button type="submit" class="button secondary"><f:gettext>Repair</f:gettext></button>
    </form>
    <form class="card narrow" id="live" method="post" action="{$root}/admin/checks/live#live">
      <h2><f:gettext>As a visitor</f:gettext></h2>
      <xsl:apply-templates select="/page/live/finding"/>
      <p class="muted"><f:gettext>The site calls its own address, which takes some seconds.</f:gettext></p>
      <button type="submit" class="button"><f:gettext>Check the live site</f:gettext></button>
    </form>
  </xsl:template>

  <xsl:template match="finding">
    <p class="finding">
      <xsl:choose>
        <xsl:when test="@level = 'ok'"><span class="badge success"><f:gettext>OK</f:gettext></span></xsl:when>
        <xsl:when test="@level = 'warning'"><span class="badge warning"><f:gettext>Warning</f:gettext></span></xsl:when>
        <xsl:otherwise><span class="badge danger"><f:gettext>Fault</f:gettext></span></xsl:otherwise>
      </xsl:choose>
      <xsl:text> </xsl:text>
      <span><xsl:value-of select="."/></span>
    </p>
  </xsl:template>
</xsl:stylesheet>
