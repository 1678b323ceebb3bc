<?xml version="1.0" encoding="UTF-8"?>
<!-- The frame, with the parts of a list: status tabs, a filter, rows to tick and buttons to reorder them. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="frame.xsl"/>

  <!-- For the children <tab href count current>. Each is named by its text, or by a template of the mode "name". -->
  <xsl:template name="status-tabs">
    <xsl:param name="label" select="f:gettext('Status')"/>
    <nav class="tabs" aria-label="{$label}">
      <xsl:for-each select="tab">
        <a href="{@href}">
          <xsl:if test="@current"><xsl:attribute name="aria-current">page</xsl:attribute></xsl:if>
          <xsl:apply-templates select="." mode="name"/>
          <xsl:value-of select="concat(' (', @count, ')')"/>
        </a>
      </xsl:for-each>
    </nav>
  </xsl:template>

  <!-- Asks @href for the words in @q and for the given controls. -->
  <xsl:template name="list-filter">
    <xsl:param name="label"/>
    <xsl:param name="controls" select="''"/>
    <form class="list-filter field" role="search" action="{@href}">
      <input type="search" name="q" value="{@q}" aria-label="{$label}" placeholder="{$label}"/>
      <xsl:copy-of select="$controls"/>
      <button class="button secondary"><f:gettext>Filter</f:gettext></button>
    </form>
  </xsl:template>

  <xsl:template name="nothing-here">
    <p class="empty"><f:gettext>There is nothing here.</f:gettext></p>
  </xsl:template>

  <!-- Enter in a tick box presses a form's first button. This one sends nothing; Chromium would skip a disabled one. -->
  <xsl:template name="no-default-button">
    <button formmethod="dialog" hidden="hidden"/>
  </xsl:template>

  <xsl:template name="tick-all">
    <input type="checkbox" data-tick-all="" hidden="hidden" aria-label="{f:gettext('Tick all rows')}"/>
    <script type="module" src="{$root}/assets/admin-list.js"/>
  </xsl:template>

  <!-- The head of a first column whose cells hold a box named id and a title. -->
  <xsl:template name="title-column">
    <th scope="col">
      <div class="row-title"><xsl:call-template name="tick-all"/><f:gettext>Title</f:gettext></div>
    </th>
  </xsl:template>

  <xsl:template name="with-ticked">
    <span class="muted"><f:gettext>With the ticked rows:</f:gettext></span>
  </xsl:template>

  <!-- A delete button that shows only after its warning is unfolded. -->
  <xsl:template name="delete-for-good">
    <xsl:param name="warning"/>
    <details class="unfolding">
      <summary class="danger"><f:gettext>Delete for good…</f:gettext></summary>
      <p><xsl:value-of select="$warning"/></p>
      <button class="button danger" name="button" value="delete"><f:gettext>Delete for good</f:gettext></button>
    </details>
  </xsl:template>

  <!-- Posts up, down or first to @move, for the row called @name. -->
  <xsl:template name="order-buttons">
    <form class="order" method="post" action="{@move}">
      <xsl:variable name="first" select="f:gettext('Move “{name}” to the top', 'name', @name)"/>
      <xsl:variable name="up" select="f:gettext('Move “{name}” up', 'name', @name)"/>
      <xsl:variable name="down" select="f:gettext('Move “{name}” down', 'name', @name)"/>
      <button name="button" value="up" title="{$up}" aria-label="{$up}">↑</button>
      <button name="button" value="down" title="{$down}" aria-label="{$down}">↓</button>
      <button name="button" value="first" title="{$first}" aria-label="{$first}">⇈</button>
    </form>
  </xsl:template>
</xsl:stylesheet>
