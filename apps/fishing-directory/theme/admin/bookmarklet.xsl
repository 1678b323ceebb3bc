<?xml version="1.0" encoding="UTF-8"?>
<!-- The link to drag to the bookmarks bar. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="frame.xsl"/>

  <xsl:template name="main">
    <div class="card narrow">
      <p><f:gettext>Drag this link to your browser's bookmarks bar:</f:gettext></p>
      <p><a class="button" href="{/page/bookmarklet/@href}"><f:gettext name="{/page/site/title}">Add to {name}</f:gettext></a></p>
      <p><f:gettext>On a website worth listing, select a sentence that describes it and click the bookmark. The form opens with address, title and description filled in.</f:gettext></p>
      <div class="field">
        <label for="code"><f:gettext>If you cannot drag, make a bookmark with this as its address</f:gettext></label>
        <textarea id="code" rows="3" readonly="readonly"><xsl:value-of select="/page/bookmarklet/@href"/></textarea>
      </div>
    </div>
  </xsl:template>
</xsl:stylesheet>
