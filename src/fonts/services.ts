import { fixedWeights, type FaceRequest, type WeightRange } from "./faces.js";

const HOSTS = { google: "fonts.googleapis.com", bunny: "fonts.bunny.net" };

// Stylesheets from these hosts hold only fonts, but their URLs do not say which.
const OTHER_FONT_HOSTS = /^fonts?\.|(^|\.)(typekit\.net|fonts\.net|typography\.com|fontshare\.com)$/;

/** The URL of the stylesheet that serves these faces. */
export function serviceUrl(service: keyof typeof HOSTS, request: FaceRequest): string {
  const family = encodeURIComponent(request.family).replaceAll("%20", "+");
  const query =
    service === "google"
      ? `css2?family=${family}:${googleAxes(request)}`
      : `css?family=${family}:${bunnyFaces(request)}`;
  return `https://${HOSTS[service]}/${query}&display=${request.display ?? "swap"}`;
}

// Google refuses a list that is out of order or whose entries overlap.
function googleAxes({ faces }: FaceRequest): string {
  const weights = (italic: boolean): string[] =>
    merged(faces.filter((face) => face.italic === italic).map((face) => face.weight)).map(([from, to]) =>
      from === to ? `${from}` : `${from}..${to}`,
    );
  if (!faces.some((face) => face.italic)) return `wght@${weights(false).join(";")}`;
  const tuples = [
    ...weights(false).map((weight) => `0,${weight}`),
    ...weights(true).map((weight) => `1,${weight}`),
  ];
  return `ital,wght@${tuples.join(";")}`;
}

function merged(ranges: WeightRange[]): WeightRange[] {
  const result: [number, number][] = [];
  for (const [from, to] of ranges.sort((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else result.push([from, to]);
  }
  return result;
}

function bunnyFaces({ faces }: FaceRequest): string {
  const names = faces.flatMap(({ weight, italic }) =>
    fixedWeights(weight).map((step) => `${step}${italic ? "i" : ""}`),
  );
  return [...new Set(names)].sort().join(",");
}

function parseUrl(url: string): URL | undefined {
  return URL.canParse(url, "https://localhost") ? new URL(url, "https://localhost") : undefined;
}

/** Whether `url` is a stylesheet of a font service. */
export function isFontService(url: string): boolean {
  return OTHER_FONT_HOSTS.test(parseUrl(url)?.hostname ?? "");
}

/** The faces that a Google or Bunny URL asks for, in either version of their API. */
export function requestsIn(url: string): FaceRequest[] | undefined {
  const parsed = parseUrl(url);
  if (!parsed || !Object.values(HOSTS).includes(parsed.hostname) || !/^\/css2?$/.test(parsed.pathname))
    return undefined;
  const display = parsed.searchParams.get("display")?.match(/^[a-z]+$/)?.[0];
  return parsed.searchParams
    .getAll("family")
    .flatMap((families) => families.split("|"))
    .filter(Boolean)
    .map((entry) => {
      const [family = "", faces = ""] = entry.split(":");
      return { family, display, faces: faces.includes("@") ? facesByAxis(faces) : facesByName(faces) };
    });
}

/** Reads `ital,wght@0,400;1,300..700`. */
function facesByAxis(text: string): FaceRequest["faces"] {
  const [names = "", tuples = ""] = text.split("@");
  const axes = names.split(",");
  return tuples.split(";").flatMap((tuple) => {
    const values = tuple.split(",");
    const [from = 400, to = from] = values[axes.indexOf("wght")]?.split("..").map(Number) ?? [];
    const italics = (values[axes.indexOf("ital")] ?? "0").split("..");
    return italics.map((italic) => ({ weight: [from, to] as const, italic: italic === "1" }));
  });
}

/** Reads `400,700i,bolditalic`. */
function facesByName(text: string): FaceRequest["faces"] {
  return text.split(",").map((name) => {
    const weight = Number.parseInt(name) || (name.startsWith("b") ? 700 : 400);
    return { weight: [weight, weight], italic: /i(talic)?$/.test(name) };
  });
}
