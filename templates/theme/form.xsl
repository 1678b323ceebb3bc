<?xml version="1.0" encoding="UTF-8"?>
<!-- Draws a form whole, or its errors, fields and buttons one by one. The page must link assets/form.css. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="http://xmlns.4suite.org/ext" extension-element-prefixes="f">
  <xsl:template match="form">
    <form method="post" class="form">
      <xsl:copy-of select="@id | @action | @enctype"/>
      <xsl:apply-templates select="errors | field"/>
      <div class="actions"><xsl:apply-templates select="button"/></div>
    </form>
  </xsl:template>

  <xsl:template match="form/button">
    <button type="submit" class="{normalize-space(concat('button ', @style))}">
      <xsl:if test="@value">
        <xsl:attribute name="name">button</xsl:attribute>
        <xsl:copy-of select="@value"/>
      </xsl:if>
      <xsl:value-of select="."/>
    </button>
  </xsl:template>

  <!-- Autofocus brings the summary into view, and to a screen reader, without a script. -->
  <xsl:template match="form/errors">
    <div class="form-errors" id="{../@id}--errors" role="alert" tabindex="-1" autofocus="autofocus">
      <p><f:gettext>Please check the form</f:gettext></p>
      <ul>
        <xsl:for-each select="error">
          <xsl:variable name="text">
            <xsl:if test="@label"><xsl:value-of select="@label"/>: </xsl:if>
            <xsl:value-of select="."/>
          </xsl:variable>
          <li>
            <xsl:choose>
              <xsl:when test="@for"><a href="#{@for}"><xsl:value-of select="$text"/></a></xsl:when>
              <xsl:otherwise><xsl:value-of select="$text"/></xsl:otherwise>
            </xsl:choose>
          </li>
        </xsl:for-each>
      </ul>
    </div>
  </xsl:template>

  <xsl:template match="form/field" priority="0">
    <div class="field field-{@control}">
      <label for="{@id}"><xsl:value-of select="label"/></label>
      <xsl:call-template name="field-notes"/>
      <xsl:apply-templates select="." mode="control"/>
    </div>
  </xsl:template>

  <xsl:template match="form/field[@control = 'hidden']">
    <xsl:if test="not(value or @multiple)"><input type="hidden" name="{@name}" value=""/></xsl:if>
    <xsl:for-each select="value"><input type="hidden" name="{../@name}" value="{.}"/></xsl:for-each>
  </xsl:template>

  <xsl:template match="form/field[@control = 'checkbox']">
    <div class="field field-checkbox">
      <label class="choice">
        <xsl:apply-templates select="." mode="control"/>
        <xsl:value-of select="label"/>
      </label>
      <xsl:call-template name="field-notes"/>
    </div>
  </xsl:template>

  <xsl:template match="form/field[@control = 'radio' or @control = 'checkboxes']">
    <fieldset class="field field-{@control}">
      <xsl:call-template name="field-description"/>
      <legend><xsl:value-of select="label"/></legend>
      <xsl:call-template name="field-notes"/>
      <xsl:apply-templates select="." mode="control"/>
    </fieldset>
  </xsl:template>

  <!-- The mode "control" gives the bare control, for a stylesheet that writes the label itself. -->
  <xsl:template match="form/field" mode="control" priority="0">
    <input type="{@control}">
      <xsl:call-template name="field-attributes"/>
      <xsl:choose>
        <xsl:when test="@control = 'file'">
          <xsl:copy-of select="@accept"/>
          <xsl:if test="@multiple"><xsl:attribute name="multiple">multiple</xsl:attribute></xsl:if>
        </xsl:when>
        <xsl:when test="@control = 'checkbox'">
          <xsl:if test="@checked"><xsl:attribute name="checked">checked</xsl:attribute></xsl:if>
        </xsl:when>
        <xsl:otherwise>
          <xsl:if test="@control = 'datetime'"><xsl:attribute name="type">datetime-local</xsl:attribute></xsl:if>
          <xsl:choose>
            <!-- A browser would blank a number or date that it cannot read, and what was typed would be lost. -->
            <xsl:when test="@unreadable"><xsl:attribute name="type">text</xsl:attribute></xsl:when>
            <xsl:otherwise><xsl:copy-of select="@min | @max | @step | @minlength | @maxlength"/></xsl:otherwise>
          </xsl:choose>
          <xsl:if test="value"><xsl:attribute name="value"><xsl:value-of select="value"/></xsl:attribute></xsl:if>
        </xsl:otherwise>
      </xsl:choose>
    </input>
  </xsl:template>

  <xsl:template match="form/field[@control = 'textarea']" mode="control">
    <textarea rows="6">
      <xsl:call-template name="field-attributes"/>
      <xsl:copy-of select="@rows | @minlength | @maxlength"/>
      <xsl:value-of select="value"/>
    </textarea>
  </xsl:template>

  <xsl:template match="form/field[@control = 'select' or @control = 'multiselect']" mode="control">
    <select>
      <xsl:call-template name="field-attributes"/>
      <xsl:choose>
        <xsl:when test="@control = 'multiselect'"><xsl:attribute name="multiple">multiple</xsl:attribute></xsl:when>
        <!-- Without an empty choice the browser would choose the first, and an optional choice could not be undone. -->
        <xsl:when test="not(option[@value = '']) and (@clearable or not(option/@selected))">
          <option value=""><f:gettext>Choose…</f:gettext></option>
        </xsl:when>
      </xsl:choose>
      <xsl:for-each select="option">
        <option value="{@value}">
          <xsl:if test="@selected"><xsl:attribute name="selected">selected</xsl:attribute></xsl:if>
          <xsl:value-of select="."/>
        </option>
      </xsl:for-each>
    </select>
  </xsl:template>

  <xsl:template match="form/field[@control = 'radio' or @control = 'checkboxes']" mode="control">
    <xsl:for-each select="option">
      <label class="choice">
        <input type="checkbox" name="{../@name}" value="{@value}">
          <xsl:if test="position() = 1"><xsl:copy-of select="../@id"/></xsl:if>
          <xsl:if test="../@control = 'radio'">
            <xsl:attribute name="type">radio</xsl:attribute>
            <xsl:if test="../@required"><xsl:attribute name="required">required</xsl:attribute></xsl:if>
          </xsl:if>
          <xsl:if test="../error"><xsl:attribute name="aria-invalid">true</xsl:attribute></xsl:if>
          <xsl:if test="@selected"><xsl:attribute name="checked">checked</xsl:attribute></xsl:if>
        </input>
        <xsl:value-of select="."/>
      </label>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="field-attributes">
    <xsl:copy-of select="@id | @name | @autocomplete"/>
    <xsl:if test="@required"><xsl:attribute name="required">required</xsl:attribute></xsl:if>
    <xsl:if test="error"><xsl:attribute name="aria-invalid">true</xsl:attribute></xsl:if>
    <xsl:call-template name="field-description"/>
  </xsl:template>

  <xsl:template name="field-description">
    <xsl:if test="hint or error">
      <xsl:attribute name="aria-describedby">
        <xsl:if test="hint"><xsl:value-of select="@id"/>-hint</xsl:if>
        <xsl:if test="hint and error"><xsl:text> </xsl:text></xsl:if>
        <xsl:if test="error"><xsl:value-of select="@id"/>-error</xsl:if>
      </xsl:attribute>
    </xsl:if>
  </xsl:template>

  <xsl:template name="field-notes">
    <xsl:if test="hint"><p class="field-hint" id="{@id}-hint"><xsl:value-of select="hint"/></p></xsl:if>
    <xsl:if test="error">
      <p class="field-error" id="{@id}-error">
        <xsl:for-each select="error">
          <xsl:if test="position() > 1"><xsl:text> </xsl:text></xsl:if>
          <xsl:value-of select="."/>
        </xsl:for-each>
      </p>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>
