<?xml version="1.0" encoding="UTF-8"?>
<!-- The list of websites. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="entries.xsl"/>

  <xsl:template name="heading-actions">
    <a class="button" href="{/page/websites/@href}new"><f:gettext>Add website</f:gettext></a>
  </xsl:template>

  <xsl:template name="main">
    <xsl:apply-templates select="/page/websites | /page/paging"/>
  </xsl:template>

  <xsl:template match="websites">
    <xsl:call-template name="status-tabs"/>
    <xsl:call-template name="list-filter">
      <xsl:with-param name="label" select="f:gettext('Words or URL')"/>
      <xsl:with-param name="controls">
        <input type="hidden" name="status" value="{@status}"/>
        <xsl:apply-templates select="tree" mode="filter"/>
        <select name="order" aria-label="{f:gettext('Sorting')}">
          <option value="newest"><f:gettext>Newest first</f:gettext></option>
          <option value="oldest">
            <xsl:if test="@order = 'oldest'"><xsl:attribute name="selected">selected</xsl:attribute></xsl:if>
            <f:gettext>Oldest first</f:gettext>
          </option>
          <option value="title">
            <xsl:if test="@order = 'title'"><xsl:attribute name="selected">selected</xsl:attribute></xsl:if>
            <f:gettext>By title</f:gettext>
          </option>
        </select>
      </xsl:with-param>
    </xsl:call-template>
    <xsl:if test="not(entry)"><xsl:call-template name="nothing-here"/></xsl:if>
    <xsl:if test="entry">
      <form method="post" action="{@action}">
        <xsl:call-template name="no-default-button"/>
        <table class="list websites">
          <thead>
            <tr>
              <xsl:call-template name="title-column"/>
              <xsl:for-each select="tree"><th scope="col"><xsl:value-of select="@name"/></th></xsl:for-each>
            </tr>
          </thead>
          <tbody><xsl:apply-templates select="entry"/></tbody>
        </table>
        <xsl:call-template name="bulk-actions"/>
      </form>
    </xsl:if>
  </xsl:template>

  <xsl:template match="tree" mode="filter">
    <xsl:variable name="chosen" select="string(@chosen)"/>
    <select name="{@key}" aria-label="{@name}">
      <option value=""><f:gettext name="{@name}">{name}: any</f:gettext></option>
      <option value="0">
        <xsl:if test="$chosen = '0'"><xsl:attribute name="selected">selected</xsl:attribute></xsl:if>
        <f:gettext>Without a category</f:gettext>
      </option>
      <xsl:for-each select="option">
        <option value="{@value}">
          <xsl:if test="@value = $chosen"><xsl:attribute name="selected">selected</xsl:attribute></xsl:if>
          <xsl:value-of select="."/>
        </option>
      </xsl:for-each>
    </select>
  </xsl:template>

  <xsl:template match="entry">
    <tr>
      <td>
        <div class="row-title">
          <input type="checkbox" name="id" value="{@id}" aria-label="{title}"/>
          <div><a href="{@edit}" dir="auto"><xsl:value-of select="title"/></a><xsl:apply-templates select="url"/></div>
        </div>
      </td>
      <xsl:for-each select="filed"><td><xsl:value-of select="."/></td></xsl:for-each>
    </tr>
  </xsl:template>

  <xsl:template name="bulk-actions">
    <div class="actions">
      <xsl:call-template name="with-ticked"/>
      <xsl:if test="@status != 'published'">
        <button class="button secondary" name="button" value="publish"><f:gettext>Publish</f:gettext></button>
      </xsl:if>
      <xsl:if test="@status != 'hidden'">
        <button class="button secondary" name="button" value="hide"><f:gettext>Hide</f:gettext></button>
      </xsl:if>
      <details class="unfolding">
        <summary><f:gettext>File under…</f:gettext></summary>
        <div class="list-filter field">
          <xsl:for-each select="tree">
            <select name="{@key}" aria-label="{f:gettext('{name}: file under', 'name', @name)}">
              <option value=""><f:gettext name="{@name}">{name}: no change</f:gettext></option>
              <option value="0"><f:gettext>Without a category</f:gettext></option>
              <xsl:copy-of select="option"/>
            </select>
          </xsl:for-each>
          <button class="button secondary" name="button" value="refile"><f:gettext>File anew</f:gettext></button>
        </div>
      </details>
      <xsl:call-template name="delete-websites"/>
    </div>
  </xsl:template>
</xsl:stylesheet>
