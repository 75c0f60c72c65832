import { createHash } from 'node:crypto';
import { SWAGGER_FILES } from '../../../../runtime/values/swagger-files.js';
import type { AddNativeRoute } from '../../../../runtime/web/route-table.js';
import findPackage from '../../late-loading/swagger-ui.cjs';

type FileReader = (name: string) => Promise<Buffer>;

export function findSwaggerUi(): FileReader {
  const read = findPackage();
  if (read) return read;
  throw new Error(
    "[prewire/missing-library] Swagger UI needs the package 'swagger-ui-dist', which is not installed. " +
      "Run 'npm install swagger-ui-dist'.",
  );
}

/** The files say nothing of the application, and a browser cannot send a token for them, so they are never guarded. */
export function serveSwaggerFiles(addNativeRoute: AddNativeRoute, folder: string, read: FileReader): void {
  for (const [name, type] of Object.entries(SWAGGER_FILES)) {
    let content: Buffer | undefined;
    let etag: string | undefined;
    addNativeRoute(folder + name, {}, async ({ headers }, reply) => {
      content ??= await read(name);
      etag ??= `"${createHash('sha256').update(content).digest('base64url')}"`;
      reply.headers({ etag, 'cache-control': 'no-cache' });
      if (headers['if-none-match']?.includes(etag)) return reply.code(304).send();
      return reply.type(`${type}; charset=utf-8`).send(content);
    });
  }
}
