<?xml version="1.0" encoding="UTF-8"?>
<!-- One tree of categories, and the form for a new one. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="entries.xsl"/>

  <xsl:template name="main">
    <xsl:apply-templates select="/page/categories"/>
  </xsl:template>

  <xsl:template match="categories">
    <xsl:call-template name="status-tabs"><xsl:with-param name="label" select="f:gettext('Categories')"/></xsl:call-template>
    <div class="card new-category"><xsl:apply-templates select="form"/></div>
    <xsl:call-template name="list-filter">
      <xsl:with-param name="label" select="f:gettext('Find a category')"/>
      <xsl:with-param name="controls"><input type="hidden" name="tree" value="{@tree}"/></xsl:with-param>
    </xsl:call-template>
    <xsl:if test="not(node)"><xsl:call-template name="nothing-here"/></xsl:if>
    <xsl:if test="node">
      <table class="list tree">
        <thead>
          <tr>
            <th scope="col"><f:gettext>Name</f:gettext></th>
            <th scope="col"><f:gettext>Websites</f:gettext></th>
            <th scope="col"><f:gettext>Position</f:gettext></th>
          </tr>
        </thead>
        <tbody><xsl:apply-templates select="node"/></tbody>
      </table>
    </xsl:if>
    <xsl:apply-templates select="paging"/>
  </xsl:template>

  <xsl:template match="node">
    <tr id="node-{@id}">
      <td>
        <span class="indent"><xsl:value-of select="@indent"/></span>
        <a href="{@edit}" dir="auto">
          <xsl:if test="@above != ''">
            <span class="muted">
              <xsl:if test="not(@apart)"><xsl:attribute name="class">visually-hidden</xsl:attribute></xsl:if>
              <xsl:value-of select="concat(@above, ' › ')"/>
            </span>
          </xsl:if>
          <xsl:value-of select="@name"/>
        </a>
      </td>
      <td><a class="count" href="{@websites}"><xsl:value-of select="@count"/></a></td>
      <td><xsl:call-template name="order-buttons"/></td>
    </tr>
  </xsl:template>
</xsl:stylesheet>
