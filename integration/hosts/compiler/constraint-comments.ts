import type TS from 'typescript';
import { constraintCommentsIn } from '../../../transformer/index.js';

/**
 * Keeps each constraint comment in front of its node in a declaration file, where another project's build reads it. The
 * compiler drops a comment on the line of a `{`, and attaches one after a `;` to the previous field.
 */
export function keepConstraintComments(
  ts: typeof TS,
  { removesOthers }: { readonly removesOthers: boolean },
): TS.TransformerFactory<TS.SourceFile | TS.Bundle> {
  return (context) => (file) => {
    if (!ts.isSourceFile(file)) return file;
    const source = ts.getOriginalNode(file, ts.isSourceFile);
    const pending = constraintCommentsIn(ts, source);
    const positions = new Set(pending.keys());
    if (positions.size === 0 && !removesOthers) return file;

    function visit(original: TS.Node, parent: TS.Node): TS.Node {
      const { pos, end } = ts.getCommentRange(original);
      // Of the nodes that start at one position, the outermost takes the comments.
      const comments = pending.get(pos)?.comments ?? [];
      pending.delete(pos);
      const node = ts.visitEachChild(original, (child) => visit(child, original), context);
      if (removesOthers || positions.has(pos)) ts.setCommentRange(node, { pos: -1, end: -1 });
      else if (positions.has(end)) ts.setEmitFlags(node, ts.EmitFlags.NoTrailingComments);
      const endsLine = !ts.isTypeNode(node) && !ts.isParameter(node);
      for (const text of comments)
        ts.addSyntheticLeadingComment(node, ts.SyntaxKind.MultiLineCommentTrivia, text.slice(2, -2), endsLine);
      // Without its leading `|`, a comment on the first member would be on the whole union.
      const isFirstMember = comments.length > 0 && ts.isUnionTypeNode(parent) && parent.types[0] === original;
      return isFirstMember ? context.factory.createParenthesizedType(node as TS.TypeNode) : node;
    }

    const result = ts.visitEachChild(file, (child) => visit(child, file), context);
    // As with the compiler, a `/*!` at the top stays.
    if (removesOthers && !source.text.startsWith('/*!')) ts.setEmitFlags(result, ts.EmitFlags.NoLeadingComments);
    return result;
  };
}
