import type { FastifyReply } from 'fastify';
import type { OpenApiDocument } from '../../../../runtime/values/openapi.js';

/** What a page is made from, at one place where the application is mounted. */
export interface Site {
  readonly document: OpenApiDocument;
  readonly prefix: string;
  readonly documentUrl: string;
  /** The folder of Swagger UI's files, with its trailing slash. */
  readonly filesUrl: string;
}

/** The document or a page, ready to send. */
export interface Resource {
  readonly headers: Readonly<Record<string, string>>;
  readonly text: string;
  /** A page's Content-Security-Policy, by directive. */
  readonly policy?: Readonly<Record<string, string>>;
}

export const send = (reply: FastifyReply, { headers, text }: Resource): FastifyReply =>
  reply.headers(headers).send(text);
