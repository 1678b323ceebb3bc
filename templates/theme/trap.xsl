<?xml version="1.0" encoding="UTF-8"?>
<!-- The honeypot of an anonymous form. People never see this field; admitSubmission refuses a post that fills it. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:template name="spam-trap">
    <div hidden="hidden">
      <label><f:gettext>Leave this field empty</f:gettext><input type="text" name="subject" tabindex="-1" autocomplete="off"/></label>
    </div>
  </xsl:template>
</xsl:stylesheet>
