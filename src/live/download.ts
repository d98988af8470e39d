import { Readable } from "node:stream";
import { lookup } from "mrmime";
import type { Download } from "./types.js";

export async function downloadResponse({ filename, contentType, content }: Download): Promise<Response> {
  const name = (typeof filename === "function" ? filename() : filename).replace(/[\p{Cc}\p{Cs}/\\]/gu, "_");
  const plain = name.replace(/[^ -~]|["%]/gu, "_");
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16)}`,
  );
  const data = await content();
  const body =
    typeof data === "string" || data instanceof Uint8Array
      ? data
      : Readable.toWeb(Readable.from(data, { objectMode: false }));
  return new Response(body as ConstructorParameters<typeof Response>[0], {
    headers: {
      "content-type": contentType ?? lookup(name) ?? "application/octet-stream",
      "content-disposition": `attachment; filename="${plain}"; filename*=UTF-8''${encoded}`,
    },
  });
}
