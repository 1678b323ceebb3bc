<?xml version="1.0" encoding="UTF-8"?>
<!-- The list of articles, or of pages. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" xmlns:skiff="urn:skiff" extension-element-prefixes="f skiff">
  <xsl:import href="writing.xsl"/>

  <xsl:template name="heading-actions">
    <a class="button" href="{/page/articles/@href}new">
      <xsl:choose>
        <xsl:when test="/page/articles/@kind = 'page'"><f:gettext>New page</f:gettext></xsl:when>
        <xsl:otherwise><f:gettext>New article</f:gettext></xsl:otherwise>
      </xsl:choose>
    </a>
  </xsl:template>

  <xsl:template name="main">
    <xsl:apply-templates select="/page/articles | /page/paging"/>
  </xsl:template>

  <xsl:template match="articles">
    <nav class="tabs" aria-label="{f:gettext('Status')}">
      <xsl:for-each select="tab">
        <a href="{@href}">
          <xsl:if test="@current"><xsl:attribute name="aria-current">page</xsl:attribute></xsl:if>
          <xsl:if test="not(@state)"><f:gettext context="state">All</f:gettext></xsl:if>
          <xsl:apply-templates select="@state" mode="name"/>
          <xsl:value-of select="concat(' (', @count, ')')"/>
        </a>
      </xsl:for-each>
    </nav>
    <form class="list-filter field" role="search" action="{@href}">
      <xsl:if test="@state"><input type="hidden" name="state" value="{@state}"/></xsl:if>
      <input type="search" name="q" value="{@q}" aria-label="{f:gettext('Words in the title or text')}" placeholder="{f:gettext('Words in the title or text')}"/>
      <xsl:if test="term">
        <select name="term" aria-label="{f:gettext('Categories')}">
          <option value=""><f:gettext>All categories</f:gettext></option>
          <xsl:for-each select="term">
            <option value="{@id}">
              <xsl:if test="@selected"><xsl:attribute name="selected">selected</xsl:attribute></xsl:if>
              <xsl:value-of select="."/>
            </option>
          </xsl:for-each>
        </select>
      </xsl:if>
      <button class="button secondary"><f:gettext>Filter</f:gettext></button>
    </form>
    <xsl:choose>
      <xsl:when test="row"><xsl:call-template name="rows"/></xsl:when>
      <xsl:otherwise><p class="empty"><f:gettext>There is nothing here.</f:gettext></p></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="rows">
    <form method="post" action="{@action}">
      <table class="list articles">
        <thead>
          <tr>
            <th scope="col">
              <div class="row-title">
                <input type="checkbox" data-tick-all="" hidden="hidden" aria-label="{f:gettext('Tick all rows')}"/>
                <f:gettext>Title</f:gettext>
              </div>
            </th>
            <th scope="col"><f:gettext>Status</f:gettext></th>
            <xsl:if test="@kind = 'article'"><th scope="col"><f:gettext>Categories</f:gettext></th></xsl:if>
            <th scope="col"><f:gettext>Author</f:gettext></th>
            <th scope="col"><f:gettext>Date</f:gettext></th>
          </tr>
        </thead>
        <tbody><xsl:apply-templates select="row"/></tbody>
      </table>
      <div class="actions">
        <span class="muted"><f:gettext>With the ticked rows:</f:gettext></span>
        <xsl:choose>
          <xsl:when test="@state = 'trash'">
            <button class="button secondary" name="button" value="restore"><f:gettext>Restore</f:gettext></button>
            <details class="for-good">
              <summary class="danger"><f:gettext>Delete for good…</f:gettext></summary>
              <p><f:gettext>Their revisions and comments go too. This cannot be undone.</f:gettext></p>
              <button class="button danger" name="button" value="delete"><f:gettext>Delete for good</f:gettext></button>
            </details>
          </xsl:when>
          <xsl:otherwise>
            <button class="button danger" name="button" value="trash"><f:gettext>Move to trash</f:gettext></button>
          </xsl:otherwise>
        </xsl:choose>
      </div>
    </form>
  </xsl:template>

  <xsl:template match="row">
    <xsl:variable name="title"><xsl:apply-templates select="@title"/></xsl:variable>
    <tr>
      <td>
        <div class="row-title">
          <input type="checkbox" name="id" value="{@id}" aria-label="{$title}"/>
          <xsl:choose>
            <xsl:when test="@state = 'trash'"><span dir="auto"><xsl:value-of select="$title"/></span></xsl:when>
            <xsl:otherwise><a href="{@edit}" dir="auto"><xsl:value-of select="$title"/></a></xsl:otherwise>
          </xsl:choose>
        </div>
      </td>
      <td><xsl:apply-templates select="@state" mode="badge"/></td>
      <xsl:if test="../@kind = 'article'"><td><xsl:value-of select="@categories"/></td></xsl:if>
      <td><xsl:value-of select="@author"/></td>
      <td class="muted"><time datetime="{@at}"><xsl:value-of select="skiff:date(@at)"/></time></td>
    </tr>
  </xsl:template>
</xsl:stylesheet>
