/**
 * Bootstrap's variables by name, so that editors complete them. The build fills in the members, from
 * Bootstrap's sources, in this file's declarations: see scripts/variable-types.js.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
export interface BootstrapVariables<Value> {}
