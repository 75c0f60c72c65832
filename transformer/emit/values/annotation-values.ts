import type { AnnotationValue } from '../../model/annotation.js';
import type { Reference } from '../../model/source.js';
import { key, literal, object } from '../code/syntax.js';

/** An expression for the value. `nameOf` gives one for a class or a function. */
export function annotationValueText(value: AnnotationValue, nameOf: (reference: Reference) => string): string {
  switch (value.kind) {
    case 'scalar':
      return literal(value.value);
    case 'list':
      return `[${value.items.map((item) => annotationValueText(item, nameOf)).join(', ')}]`;
    case 'object':
      return object([...value.fields].map(([name, field]) => `${key(name)}: ${annotationValueText(field, nameOf)}`));
    case 'reference':
      return nameOf(value.reference);
  }
}
