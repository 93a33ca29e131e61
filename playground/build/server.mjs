import { createServer } from "node:http";
import { extname } from "node:path";

const types = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
};

/** Serves the site from memory, to this machine alone. Gives its address. */
export function serve(site, port) {
  const server = createServer((request, response) => {
    const address = request.url.split("?")[0].slice(1) || "index.html";
    response.writeHead(site.has(address) ? 200 : 404, {
      "content-type": types[extname(address)] ?? "application/octet-stream",
    });
    response.end(site.get(address));
  });
  return new Promise((resolve, reject) => {
    server.on("error", (failure) =>
      reject(failure.code === "EADDRINUSE" ? new Error(`Port ${port} is taken. Give another with --port.`) : failure),
    );
    server.listen(port, "127.0.0.1", () => resolve(`http://localhost:${server.address().port}/`));
  });
}
