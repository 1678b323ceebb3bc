<?xml version="1.0" encoding="UTF-8"?>
<!-- The queue of suggested websites. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:import href="entries.xsl"/>

  <xsl:template name="heading-actions">
    <a href="{/page/queue/@rejected}"><f:gettext>Rejected suggestions</f:gettext></a>
  </xsl:template>

  <xsl:template name="main">
    <xsl:apply-templates select="/page/queue | /page/paging"/>
  </xsl:template>

  <xsl:template match="queue">
    <xsl:if test="@closed">
      <p class="notice"><f:gettext>Suggestions are off. An admin can allow them in the settings.</f:gettext></p>
    </xsl:if>
    <xsl:if test="not(entry)"><p class="empty"><f:gettext>No suggestion is waiting.</f:gettext></p></xsl:if>
    <xsl:if test="entry">
      <form method="post" action="{@action}">
        <xsl:call-template name="no-default-button"/>
        <table class="list suggestions">
          <thead><tr><xsl:call-template name="title-column"/></tr></thead>
          <tbody><xsl:apply-templates select="entry"/></tbody>
        </table>
        <div class="actions">
          <xsl:call-template name="with-ticked"/>
          <xsl:call-template name="verdicts"/>
          <xsl:call-template name="delete-websites"/>
        </div>
      </form>
    </xsl:if>
  </xsl:template>

  <xsl:template match="entry">
    <tr>
      <td>
        <div class="row-title">
          <input type="checkbox" name="id" value="{@id}" aria-label="{title}"/>
          <div><span dir="auto"><xsl:value-of select="title"/></span><xsl:apply-templates select="url"/></div>
        </div>
        <div class="suggestion">
          <xsl:if test="description != ''"><p class="typed" dir="auto"><xsl:value-of select="description"/></p></xsl:if>
          <xsl:if test="filed != ''"><p><xsl:call-template name="filing"/></p></xsl:if>
          <xsl:call-template name="suggester"/>
          <xsl:apply-templates select="duplicates"/>
          <div class="actions" role="group" aria-label="{title}">
            <xsl:call-template name="verdicts"/>
            <a href="{@edit}"><f:gettext>Edit first</f:gettext></a>
          </div>
        </div>
      </td>
    </tr>
  </xsl:template>

  <!-- For one suggestion, or for the ticked ones when called on the queue, which has no id. -->
  <xsl:template name="verdicts">
    <button class="button" name="button" value="publish {@id}"><f:gettext>Approve</f:gettext></button>
    <button class="button secondary" name="button" value="reject {@id}"><f:gettext>Reject</f:gettext></button>
  </xsl:template>
</xsl:stylesheet>
