meta:
  name: Tidewater
logo: logo.svg
color:
  palette:
    sea: { light: "#14607a", dark: "#7cc7e0" }
    kelp: { light: "#3b6e22", dark: "#9ccf83" }
  foreground: { light: "#17262b", dark: "#e4eef1" }
  background: { light: "#ffffff", dark: "#101c21" }
  primary: sea
  success: kelp
typography:
  fonts:
    - { family: Open Sans, source: google, weight: [400, 700], style: normal }
    - { family: Lato, source: google, weight: 700, style: normal }
  base: Open Sans
  headings: { family: Lato, weight: bold, color: primary }
defaults:
  bootstrap:
    defaults:
      border-radius: 0.5rem
