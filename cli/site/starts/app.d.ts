// The bundler points this name at the site's own app.
declare module "skiff:app" {
  const definition: import("../../../framework/site/definition.ts").SiteDefinition;
  export default definition;
}
