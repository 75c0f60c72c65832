import { locationOf } from '../api/percent-encoding.js';
import { ModelAndView, type View, type ViewResolver } from '../api/views.js';
import type { RequestExchange } from './exchange.js';
import { notFound, send } from './results.js';

export { ModelAndView };

/** An application's views that are beans, and its resolvers in order. */
export interface Views {
  readonly beans: ReadonlyMap<string, View>;
  readonly resolvers: readonly ViewResolver[];
}

const REDIRECT = 'redirect:';

/** Gives each request a model of its own, for `postHandle` to add to: a handler may return the same object every time. */
export function withModel(result: unknown): unknown {
  if (result instanceof ModelAndView) return new ModelAndView(result.view, result.model, result.status);
  return typeof result === 'string' ? new ModelAndView(result) : result;
}

export async function sendView(
  exchange: RequestExchange,
  result: ModelAndView | undefined,
  views: Views,
): Promise<void> {
  if (result === undefined) throw notFound(exchange);
  const { view: name, model, status } = result;
  if (name.startsWith(REDIRECT)) return redirect(exchange, name.slice(REDIRECT.length), status);

  let view = views.beans.get(name);
  for (const resolver of views.resolvers) view ??= await resolver.resolveView(name);
  if (!view)
    throw new Error(
      `${exchange.definition.handler} named the view ${JSON.stringify(name)}, which no view resolver can resolve.`,
    );
  const body = await view.render(model, exchange);
  if (status !== undefined) exchange.reply.code(status);
  send(exchange, body, view.contentType ?? 'text/html; charset=utf-8');
}

/** A path is within the application, wherever that is mounted. It cannot become another host's URL by starting with `//`. */
function redirect({ reply, mount }: RequestExchange, target: string, status: number | undefined): void {
  const location = target.startsWith('/') ? mount.prefix + target.replace(/^\/+/, '/') : target;
  const isChosen = reply.statusCode >= 300 && reply.statusCode < 400;
  reply
    .code(status ?? (isChosen ? reply.statusCode : 302))
    .header('location', locationOf(location))
    .send();
}
