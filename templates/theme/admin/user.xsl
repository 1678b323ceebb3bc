<?xml version="1.0" encoding="UTF-8"?>
<!-- Adding or editing a user or, without a form, confirming the deletion. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="frame.xsl"/>

  <xsl:template name="heading-actions">
    <xsl:if test="/page/user and /page/form">
      <a class="button danger" href="{/page/user/@href}delete"><f:gettext>Delete user</f:gettext></a>
    </xsl:if>
  </xsl:template>

  <xsl:template name="main">
    <div class="card narrow">
      <xsl:if test="/page/user"><h2><xsl:value-of select="/page/user"/></h2></xsl:if>
      <xsl:apply-templates select="/page/form"/>
      <xsl:if test="not(/page/form)">
        <p><f:gettext>This user will no longer be able to log in. What they wrote stays.</f:gettext></p>
        <form class="actions" method="post" action="{/page/user/@href}delete">
          <button type="submit" class="button danger"><f:gettext>Delete user</f:gettext></button>
          <a href="{$root}/admin/users/"><f:gettext>Keep this user</f:gettext></a>
        </form>
      </xsl:if>
    </div>
  </xsl:template>
</xsl:stylesheet>
