import { context, createContextKey, metrics, propagation, SpanKind, trace, type Span } from '@opentelemetry/api';
import type { FastifyPluginCallback } from 'fastify';
import { noteFailure } from '../../../runtime/web/failure.js';
import { boundedAttributes, clientAttributes, routeAttributes, spanName } from './attributes.js';
import { recordOutcome, onResponseEnd } from './outcome.js';

/** The conventions' buckets, in seconds. The SDK's own are meant for milliseconds. */
const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10];

/** Where `@opentelemetry/instrumentation-http` leaves its span, and looks for the route when the request ends. */
const RPC_METADATA = createContextKey('OpenTelemetry SDK Context Key RPC_METADATA');

interface RpcMetadata {
  readonly span: Span;
  route?: string | undefined;
}

/** Traces and measures a server's requests by route pattern: `app.fastify.register(openTelemetry)`. Start the SDK first. */
export const openTelemetry: FastifyPluginCallback = (fastify, _options, done) => {
  const tracer = trace.getTracer('prewire');
  const meter = metrics.getMeter('prewire');
  const duration = meter.createHistogram('http.server.request.duration', {
    description: 'Duration of HTTP server requests.',
    unit: 's',
    advice: { explicitBucketBoundaries: BUCKETS },
  });
  const active = meter.createUpDownCounter('http.server.active_requests', {
    description: 'Number of active HTTP server requests.',
    unit: '{request}',
  });

  fastify.addHook('onRequest', function openTelemetry(request, reply, next) {
    const start = performance.now();
    const route = request.routeOptions.url;
    const bounded = boundedAttributes(request);
    const known = { ...bounded, ...routeAttributes(request, route) };

    const outer = context.active().getValue(RPC_METADATA) as RpcMetadata | undefined;
    if (outer) outer.route = route;
    // A request that a handler injects must not reuse the outer request's span.
    const current = context.active().deleteValue(RPC_METADATA);
    // A request's parent comes from its headers, and not from the span that was active when the server started.
    const parent = outer ? current : propagation.extract(trace.deleteSpan(current), request.headers);
    const span =
      outer?.span ??
      tracer.startSpan(
        spanName(request, route),
        { kind: SpanKind.SERVER, attributes: { ...known, ...clientAttributes(request) } },
        parent,
      );

    active.add(1, bounded);
    onResponseEnd(reply, () => {
      active.add(-1, bounded);
      const outcome = recordOutcome(span, reply);
      span.setAttributes(outcome);
      // The HTTP instrumentation ends its own span, and records the duration too.
      if (outer) return;
      duration.record((performance.now() - start) / 1000, { ...known, ...outcome }, trace.setSpan(parent, span));
      span.end();
    });
    context.with(trace.setSpan(parent, span), next);
  });
  fastify.addHook('onError', (request, _reply, error, next) => {
    noteFailure(request, error);
    next();
  });
  done();
};

// Like `fastify-plugin`: the hooks apply to the context that registers the plugin.
Object.assign(openTelemetry, { [Symbol.for('skip-override')]: true });
