// The user's own text, and places in it.

/** A position, counted from 0. */
export interface Place {
  source: Source;
  line: number;
  column: number;
}

/** A cell such as `name?` or `?name` asks for help, as in IPython. */
export const HELP_REQUEST = /^\s*(?:\?{1,2}([\w$.]+)|([\w$.]+)\?{1,2})\s*$/;

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

/** A cell, named as in "In [3]", or a local file. */
export class Source {
  constructor(
    readonly name: string,
    readonly text: string,
  ) {}

  placeAt(offset: number): Place {
    const lines = this.text.slice(0, Math.max(0, offset)).split(LINE_BREAK);
    return { source: this, line: lines.length - 1, column: lines[lines.length - 1].length };
  }
}

/** Compiled code, with what leads back to its source. */
export interface Script {
  source: Source;
  code: string;
  /** A source map, as JSON. */
  map: string;
  /** The lines, and the columns of the first line, that the compiler saw before the source. */
  lineShift: number;
  columnShift: number;
}

export interface Problem {
  message: string;
  place: Place;
  length: number;
}

/** A cell that was not run, because it has syntax or type errors. */
export class CompileError extends Error {
  constructor(
    override readonly name: 'SyntaxError' | 'TypeError',
    readonly problems: readonly Problem[],
  ) {
    super(problems[0].message);
  }
}

export function describePlace({ source, line, column }: Place): string {
  return `${source.name}:${line + 1}:${column + 1}`;
}

const EXCERPT_WIDTH = 160;

/** The line of a place, and under it a mark. */
export function excerptAt({ source, line, column }: Place, length = 1): string[] {
  const from = column < EXCERPT_WIDTH ? 0 : column - EXCERPT_WIDTH / 2;
  const text = (source.text.split(LINE_BREAK)[line] ?? '').slice(from, from + EXCERPT_WIDTH);
  const indent = text.slice(0, column - from).replace(/[^\t]/gu, ' ');
  const mark = '^'.repeat(Math.max(1, Math.min(length, text.length - (column - from))));
  const number = String(line + 1).padStart(6);
  return [`${number} | ${text}`, `${' '.repeat(number.length)} | ${indent}${mark}`];
}
