export const EDITOR_PATH = "/_bootlace";
/** Published stylesheets are here too, with their relative URLs moved to those of the app. */
export const BESIDE_PATH = `${EDITOR_PATH}/beside`;
/** The id of the body of the page that stands in for an app that is down. */
export const DOWN_ID = "bootlace-app-down";
