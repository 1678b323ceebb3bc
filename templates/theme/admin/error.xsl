<?xml version="1.0" encoding="UTF-8"?>
<!-- An error inside the admin. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="frame.xsl"/>

  <xsl:template name="main">
    <div class="card narrow">
      <p><xsl:value-of select="/page/error"/></p>
      <xsl:apply-templates select="/page/unsaved"/>
      <p><a href="{$root}/admin/"><f:gettext>Back to the administration</f:gettext></a></p>
    </div>
  </xsl:template>

  <xsl:template match="unsaved">
    <p><f:gettext>What you sent is kept on this page. Leave it open, and send it again in a while.</f:gettext></p>
    <xsl:for-each select="file">
      <p class="notice warning"><f:gettext name="{.}">You will have to choose the file {name} again.</f:gettext></p>
    </xsl:for-each>
    <form method="post" action="{@action}" enctype="multipart/form-data">
      <xsl:for-each select="value"><input type="hidden" name="{@name}" value="{.}"/></xsl:for-each>
      <div class="field">
        <label for="unsaved"><f:gettext>A copy of your text</f:gettext></label>
        <textarea id="unsaved" rows="12" readonly="readonly">
          <xsl:for-each select="value[normalize-space()]">
            <xsl:value-of select="concat(@name, ': ', ., '&#10;')"/>
          </xsl:for-each>
        </textarea>
      </div>
      <button type="submit" class="button"><f:gettext>Send again</f:gettext></button>
    </form>
  </xsl:template>
</xsl:stylesheet>
