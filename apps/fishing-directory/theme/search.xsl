<?xml version="1.0" encoding="UTF-8"?>
<!-- Search results, drawn like the websites of a listing. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" xmlns:skiff="urn:skiff" extension-element-prefixes="f skiff">
  <xsl:import href="directory.xsl"/>
  <xsl:import href="search-page.xsl"/>
</xsl:stylesheet>
