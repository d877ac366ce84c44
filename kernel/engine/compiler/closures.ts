// A function keeps the names of its own cell. Declaring one of them again would silently have no effect on it.
import { ts, type TypeScript } from './tslab.js';

/** A name that holds code, and the other names of its cell that the code uses. */
interface Closure {
  name: string;
  cell: string;
  uses: Set<string>;
}

function holdsCode(declaration: TypeScript.Declaration): boolean {
  if (!ts.isVariableDeclaration(declaration)) return true;
  const { initializer } = declaration;
  return initializer !== undefined && (ts.isFunctionLike(initializer) || ts.isObjectLiteralExpression(initializer));
}

/** @param symbols The values that the cell declares. */
export function closuresOf(cell: string, symbols: TypeScript.Symbol[], checker: TypeScript.TypeChecker): Closure[] {
  const byName = new Map(symbols.map((symbol) => [symbol.name, symbol]));
  return symbols.map(({ name, declarations = [] }) => {
    const uses = new Set<string>();
    const visit = (node: TypeScript.Node): void => {
      if (ts.isIdentifier(node) && byName.has(node.text) && ts.findAncestor(node, ts.isFunctionLike)) {
        const symbol = checker.getShorthandAssignmentValueSymbol(node.parent) ?? checker.getSymbolAtLocation(node);
        if (symbol === byName.get(node.text)) uses.add(node.text);
      }
      if (!ts.isTypeNode(node)) node.forEachChild(visit);
    };
    declarations.filter(holdsCode).forEach(visit);
    return { name, cell, uses };
  });
}

export class Closures {
  private all: Closure[] = [];

  /** A line for each closure that outlives a name that it uses. */
  warningsFor(declared: readonly string[]): string[] {
    return this.all.flatMap(({ name, cell, uses }) => {
      const stale = declared.filter((each) => uses.has(each)).join(', ');
      if (stale === '' || declared.includes(name)) return [];
      const advice = `To have it use the new value, declare ${name} in a cell of its own.`;
      return `Warning: ${name} keeps using the ${stale} of ${cell}. ${advice}\n`;
    });
  }

  update(declared: readonly string[], fresh: Closure[]): void {
    this.all = [...this.all.filter(({ name }) => !declared.includes(name)), ...fresh].filter(({ uses }) => uses.size);
  }
}
