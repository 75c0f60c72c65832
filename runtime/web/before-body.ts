// Interceptors with `beforeBody` start in Fastify's `preParsing` hook. They are in one chain with the others, so that all
// share one request scope and one `afterCompletion`: the chain pauses at `awaitBody` while Fastify reads the body.

import type { Exchange } from '../api/exchange.js';
import type { Chain, RequestExchange, Route } from './exchange.js';
import type { MappedInterceptor } from './interceptors.js';
import { whenOver } from './transport.js';

/** For a chain that has begun early, how it hands the request back to Fastify. */
const handBacks = new WeakMap<Exchange, () => void>();

/** For a chain that has paused, how it goes on. */
const resumers = new WeakMap<Exchange, (goesOn: boolean) => void>();

function pause(exchange: RequestExchange): boolean | Promise<boolean> {
  const handBack = handBacks.get(exchange);
  // A request that another plugin passes on has been through no hook of ours.
  if (!handBack) return true;
  // The function refers to its key, so the entry would outlive every minor collection.
  handBacks.delete(exchange);
  // Without a body to read or an async hook, Fastify is back at once, and the chain need not wait.
  let isBack = false;
  resumers.set(exchange, () => (isBack = true));
  handBack();
  if (isBack) return true;
  return new Promise((resume) => {
    resumers.set(exchange, resume);
    whenOver(exchange.response.raw, () => {
      if (!resumers.has(exchange)) return;
      // A hook has answered, or the client has left, so the handler will not run and nothing is left to send.
      if (exchange.answer === 'open') exchange.answer = 'sent';
      resume(false);
    });
  });
}

/** Stands between the interceptors that run before the body is read and those that run after. */
export const awaitBody: MappedInterceptor = { bean: { preHandle: pause } };

/** The members of a route whose `chain` includes `awaitBody`. */
export function startingEarly(chain: Chain): Pick<Route, 'admit' | 'chain'> {
  return {
    admit(exchange, handBack) {
      if (exchange.mount.state === 'closed') return handBack();
      handBacks.set(exchange, handBack);
      chain(exchange);
    },
    chain(exchange) {
      const resume = resumers.get(exchange);
      resumers.delete(exchange);
      if (resume) resume(true);
      else chain(exchange);
    },
  };
}
