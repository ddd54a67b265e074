// Bundles the page and serves it on this computer: `deno task browser`.
import { fileURLToPath } from "node:url";

/** The page needs no more than this, and works without `wasm-unsafe-eval`. */
export const POLICY =
  "default-src 'self'; img-src data:; script-src 'self' 'wasm-unsafe-eval'";

function pathOf(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

async function bundle(name: string): Promise<string> {
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["bundle", "--quiet", "--platform=browser", pathOf(name)],
    stderr: "inherit",
  }).output();
  if (!success) throw new Error(`Cannot bundle ${name}`);
  return new TextDecoder().decode(stdout);
}

/** Serves the page under a Content-Security-Policy, on a free port. */
export async function serve(
  policy: string,
): Promise<Deno.HttpServer<Deno.NetAddr>> {
  const files = new Map([
    ["/", ["text/html", await Deno.readTextFile(pathOf("index.html"))]],
    ["/style.css", ["text/css", await Deno.readTextFile(pathOf("style.css"))]],
    ["/page.js", ["text/javascript", await bundle("page.ts")]],
    ["/worker.js", ["text/javascript", await bundle("worker.ts")]],
  ]);
  return Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) => {
      const [type, body] = files.get(new URL(request.url).pathname) ?? [];
      if (!type) return new Response("Not found", { status: 404 });
      return new Response(body, {
        headers: { "content-type": type, "content-security-policy": policy },
      });
    },
  );
}

if (import.meta.main) {
  const { addr } = await serve(POLICY);
  console.log(`Open http://${addr.hostname}:${addr.port}/`);
}
