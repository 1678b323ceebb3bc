<?xml version="1.0" encoding="UTF-8"?>
<!-- The moderation queue, and the form for a reply. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" xmlns:skiff="urn:skiff" extension-element-prefixes="f skiff">
  <xsl:import href="list.xsl"/>

  <xsl:template name="head">
    <link rel="stylesheet" href="{$root}/assets/admin-comments.css"/>
  </xsl:template>

  <xsl:template name="main">
    <xsl:apply-templates select="/page/queue | /page/answer"/>
  </xsl:template>

  <xsl:template match="answer">
    <xsl:for-each select="comment">
      <div class="card queued"><xsl:call-template name="comment-text"/></div>
    </xsl:for-each>
    <xsl:apply-templates select="form"/>
  </xsl:template>

  <xsl:template match="queue">
    <xsl:if test="@mode = 'off'">
      <p class="notice"><f:gettext>Comments are off. An admin can open them in the settings.</f:gettext></p>
    </xsl:if>
    <xsl:apply-templates select="only"/>
    <nav class="tabs" aria-label="{f:gettext('Comments')}"><xsl:apply-templates select="tab"/></nav>
    <xsl:choose>
      <xsl:when test="comment">
        <form method="post" action="{@action}">
          <xsl:call-template name="no-default-button"/>
          <ul class="queue"><xsl:apply-templates select="comment"/></ul>
          <fieldset class="queue-bulk">
            <legend><f:gettext>With the ticked comments</f:gettext></legend>
            <div class="actions"><xsl:call-template name="verdicts"/></div>
          </fieldset>
        </form>
      </xsl:when>
      <xsl:otherwise><p class="empty"><f:gettext>There are no comments here.</f:gettext></p></xsl:otherwise>
    </xsl:choose>
    <xsl:apply-templates select="paging"/>
    <xsl:if test="@status = 'spam' and comment and not(only)">
      <form method="post" class="actions" action="{@empty-spam}">
        <button class="button danger"><f:gettext>Delete all spam</f:gettext></button>
      </form>
    </xsl:if>
  </xsl:template>

  <xsl:template match="only">
    <form method="post" class="toolbar" action="{@action}">
      <strong><xsl:value-of select="."/></strong>
      <button class="button secondary">
        <xsl:if test="@closed"><f:gettext>Reopen comments on this article</f:gettext></xsl:if>
        <xsl:if test="not(@closed)"><f:gettext>Close comments on this article</f:gettext></xsl:if>
      </button>
      <a href="{@all}"><f:gettext>Comments on all articles</f:gettext></a>
    </form>
  </xsl:template>

  <xsl:template match="tab">
    <a href="{@href}">
      <xsl:if test="@status = ../@status"><xsl:attribute name="aria-current">page</xsl:attribute></xsl:if>
      <xsl:if test="@status = 'pending'"><f:gettext>Waiting</f:gettext></xsl:if>
      <xsl:if test="@status = 'approved'"><f:gettext>Approved</f:gettext></xsl:if>
      <xsl:if test="@status = 'spam'"><f:gettext>Spam</f:gettext></xsl:if>
      <xsl:text> </xsl:text>
      <span class="badge"><xsl:value-of select="@count"/></span>
    </a>
  </xsl:template>

  <xsl:template match="queue/comment">
    <li class="card queued">
      <input type="checkbox" name="id" value="{@id}" aria-label="{f:gettext('Tick the comment by {name}', 'name', author)}"/>
      <xsl:call-template name="comment-text"/>
      <p class="queued-note">
        <a href="{about/@href}"><xsl:value-of select="about"/></a>
        <xsl:text> </xsl:text>
        <xsl:if test="not(../only)"><a href="{about/@filter}"><f:gettext>Its comments</f:gettext></a></xsl:if>
      </p>
      <div class="actions">
        <xsl:call-template name="verdicts"/>
        <a href="{reply/@href}"><f:gettext>Reply</f:gettext></a>
      </div>
    </li>
  </xsl:template>

  <xsl:template name="comment-text">
    <p class="queued-note">
      <strong dir="auto"><xsl:value-of select="author"/></strong>
      <xsl:for-each select="email | author/@href"><xsl:text> </xsl:text><span><xsl:value-of select="."/></span></xsl:for-each>
      <xsl:text> </xsl:text>
      <time datetime="{published}"><xsl:value-of select="skiff:date(published, 'datetime')"/></time>
    </p>
    <xsl:copy-of select="body/*"/>
  </xsl:template>

  <!-- For one comment, or for the ticked ones when called on the queue, which has no id. -->
  <xsl:template name="verdicts">
    <xsl:variable name="status" select="/page/queue/@status"/>
    <xsl:if test="$status != 'approved'">
      <button class="button" name="button" value="approved {@id}"><f:gettext>Approve</f:gettext></button>
    </xsl:if>
    <xsl:if test="$status = 'approved'">
      <button class="button secondary" name="button" value="pending {@id}"><f:gettext>Withdraw</f:gettext></button>
    </xsl:if>
    <xsl:if test="$status != 'spam'">
      <button class="button secondary" name="button" value="spam {@id}"><f:gettext>Spam</f:gettext></button>
    </xsl:if>
    <button class="button secondary" name="button" value="delete {@id}"><f:gettext>Delete</f:gettext></button>
  </xsl:template>
</xsl:stylesheet>
