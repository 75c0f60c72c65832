import type TS from 'typescript';
import { ts } from '../typescript.js';

/** What a file's own text says about who can emit it. */
export interface Syntax {
  /** It has a construct that swc or Vite gives another meaning than tsc does. */
  readonly isDelicate: boolean;
  /** An enum has a member that is no literal. Whether that is a string, and what follows it, only the checker knows. */
  readonly computesMember: boolean;
  readonly hasFields: boolean;
  /** Where each decorator ends. */
  readonly decoratorEnds: readonly number[];
  /** The `b` of each `a.b` or `a['b']` that could read an enum. */
  readonly namesRead: readonly (TS.MemberName | TS.StringLiteralLike)[];
}

const known = new WeakMap<TS.SourceFile, Syntax>();

/** Walks a file once, however often it is built. */
export function syntaxOf(file: TS.SourceFile): Syntax {
  let syntax = known.get(file);
  if (!syntax) known.set(file, (syntax = survey(file)));
  return syntax;
}

function survey(file: TS.SourceFile): Syntax {
  const { SyntaxKind, NodeFlags, ModifierFlags } = ts;
  const decoratorEnds: number[] = [];
  const namesRead: Syntax['namesRead'][number][] = [];
  const enums = new Set<string>();
  let [isDelicate, computesMember, hasFields] = [false, false, false];

  function visit(node: TS.Node): void {
    switch (node.kind) {
      case SyntaxKind.InterfaceDeclaration:
      case SyntaxKind.TypeAliasDeclaration:
      case SyntaxKind.TypeReference:
        return;
      case SyntaxKind.NamedImports:
      case SyntaxKind.NamedExports: {
        // Compilers disagree on whether a list without values still loads its module.
        const { elements, parent } = node as TS.NamedImports | TS.NamedExports;
        const loads = ts.isExportDeclaration(parent)
          ? parent.moduleSpecifier && !parent.isTypeOnly
          : elements.length === 0;
        isDelicate ||= Boolean(loads) && elements.every(({ isTypeOnly }) => isTypeOnly);
        return;
      }
      case SyntaxKind.PropertyDeclaration:
        hasFields = true;
        break;
      case SyntaxKind.Decorator:
        decoratorEnds.push(node.end);
        break;
      case SyntaxKind.PropertyAccessExpression:
        namesRead.push((node as TS.PropertyAccessExpression).name);
        break;
      case SyntaxKind.ElementAccessExpression: {
        const { argumentExpression: key } = node as TS.ElementAccessExpression;
        if (ts.isStringLiteralLike(key)) namesRead.push(key);
        break;
      }
      case SyntaxKind.EnumDeclaration: {
        const { name, members } = node as TS.EnumDeclaration;
        const isConst = ts.getCombinedModifierFlags(node as TS.EnumDeclaration) & ModifierFlags.Const;
        isDelicate ||= Boolean(isConst) || enums.has(name.text);
        computesMember ||= members.some(({ initializer }) => initializer && !ts.isLiteralExpression(initializer));
        enums.add(name.text);
        break;
      }
      case SyntaxKind.ModuleDeclaration:
        if (ts.getCombinedModifierFlags(node as TS.ModuleDeclaration) & ModifierFlags.Ambient) return;
        isDelicate = true;
        break;
      case SyntaxKind.VariableDeclarationList:
        isDelicate ||= Boolean(node.flags & NodeFlags.Using);
        break;
      case SyntaxKind.ExportAssignment:
        isDelicate ||= (node as TS.ExportAssignment).isExportEquals === true;
        break;
      case SyntaxKind.AccessorKeyword:
      case SyntaxKind.ImportEqualsDeclaration:
        isDelicate = true;
        break;
      default:
    }
    ts.forEachChild(node, visit);
  }
  visit(file);
  return { isDelicate, computesMember, hasFields, decoratorEnds, namesRead };
}
