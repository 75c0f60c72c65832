import { groupBy } from '../../model/group-by.js';
import type { PlannedRoute } from '../../model/plan.js';
import type { OpenApiDocument } from '../../../runtime/values/openapi.js';
import { byText } from './components.js';

/** The tags of a route's class and of its handler, or else the name of the class. */
export function tagsOf({ controller, handler }: PlannedRoute): string[] {
  const named = [...(controller.controller?.tags ?? []), ...handler.tags];
  return named.length > 0 ? [...new Set(named)] : [controller.label];
}

/** A controller's comment describes its first tag. */
export function describedTagsOf(routes: readonly PlannedRoute[]): OpenApiDocument['tags'] {
  return [...groupBy(routes, tagsOf)]
    .sort(([a], [b]) => byText(a, b))
    .map(([name, tagged]) => {
      const comments = tagged.flatMap(({ controller: { label, controller } }) =>
        (controller?.tags[0] ?? label) === name ? (controller?.apiDoc.description ?? []) : [],
      );
      return { name, description: [...new Set(comments)].sort(byText).join('\n\n') || undefined };
    });
}
