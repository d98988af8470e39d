export type { ElementOptions } from "./arguments.js";
export {
  card,
  darkModeSwitch,
  layoutColumns,
  type CardOptions,
  type ColumnsOptions,
  type DarkModeSwitchOptions,
} from "./components.js";
export {
  pageBootstrap,
  pageFillable,
  pageFixed,
  pageFluid,
  pageNavbar,
  pageSidebar,
  type BarPageOptions,
  type NavbarPageOptions,
} from "./layouts.js";
export { brandLogo, type LogoOptions } from "./logo.js";
export { navPanel, type NavPanel, type NavPanelOptions } from "./nav.js";
export type { Page, PageOptions } from "./page.js";
export { createHandler } from "./serve/handler.js";
export type { Handler, HandlerOptions, PageFunction, RequestDetails, Routes } from "./serve/types.js";
export { sidebar, type Sidebar, type SidebarOptions } from "./sidebar.js";
export { themedComponent, type ThemedComponent, type ThemedComponentOptions } from "./theme/component.js";
export type { PageTheme, ThemeProvider } from "./theme/types.js";
