<?xml version="1.0" encoding="UTF-8"?>
<!-- An error inside the admin. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="frame.xsl"/>

  <xsl:template name="main">
    <div class="card narrow">
      <p><xsl:value-of select="/page/error"/></p>
      <p><a href="{$root}/admin/"><f:gettext>Back to the administration</f:gettext></a></p>
    </div>
  </xsl:template>
</xsl:stylesheet>
