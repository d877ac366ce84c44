// Patterns as a shell reads them. The usual packages pass over unreadable folders and broken links in silence, and
// take the brackets in "data (1)" for a group; in a study, each of these would lose files unseen.
import { lstatSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { parse, sep } from 'node:path';
import { cannotRead } from '../checks.js';

const WILDCARD = /\*|\?|\[.+\]/s;
const CHOICE = /\{([^{}]*,[^{}]*)\}/;

export const isPattern = (text: string): boolean => WILDCARD.test(text) || CHOICE.test(text);

/** "a{b,c}" as "ab" and "ac". */
function alternatives(pattern: string): string[] {
  const choice = CHOICE.exec(pattern);
  return choice ? choice[1].split(',').flatMap((word) => alternatives(pattern.replace(CHOICE, () => word))) : [pattern];
}

/** A hidden name matches only a part that starts with a dot. */
function matcherOf(part: string): RegExp {
  const source = part.replace(/\[([!^]?)(.[^\]]*)\]|\*+|[?\\^$.+()[\]{}|]/gs, (token, not: string, set?: string) => {
    if (set) return `[${not && '^'}${set.replace(/[\\\]]/g, '\\$&')}]`;
    if (token.startsWith('*')) return '.*';
    return token === '?' ? '.' : `\\${token}`;
  });
  try {
    return new RegExp(`^${part.startsWith('.') ? '' : '(?!\\.)'}${source}$`, 'su');
  } catch {
    // A range that runs backwards, as in "[2024-03]", matches nothing.
    return /(?!)/;
  }
}

/** Nothing if there is no such path. Any other refusal is an error, since it may hide files. */
function look<Found>(path: string, read: (path: string) => Found): Found | undefined {
  try {
    return read(path || '.');
  } catch (cause) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes((cause as NodeJS.ErrnoException).code!)) return undefined;
    throw cannotRead(path || '.', cause);
  }
}

/** A broken link counts, so that it is recorded as a bad file. */
const isFile = (path: string): boolean => (look(path, statSync) ?? look(path, lstatSync))?.isDirectory() === false;

/**
 * @param folder Empty, or ending in a slash.
 * @param above The real folders that "**" has come through, to which a link must not lead it back.
 */
function walk(folder: string, [part, ...rest]: readonly string[], above: readonly string[] = []): string[] {
  const follow = (name: string): string[] => {
    if (rest.length > 0) return walk(`${folder}${name}/`, rest);
    return isFile(folder + name) ? [folder + name] : [];
  };
  if (!WILDCARD.test(part)) return follow(part);
  const matcher = matcherOf(part);
  const names = look(folder, (path) => readdirSync(path))?.filter((name) => name === part || matcher.test(name));
  if (!names) return [];
  if (part !== '**') return names.flatMap(follow);

  const real = realpathSync.native(folder || '.');
  if (above.includes(real)) return [];
  const below = names.flatMap((name) => walk(`${folder}${name}/`, [part, ...rest], [...above, real]));
  return [...walk(folder, rest.length > 0 ? rest : ['*']), ...below];
}

/** The files that match `*`, `**`, `?`, `[…]` and `{a,b}`. Every other character stands for itself. */
export function matchFiles(pattern: string): string[] {
  return alternatives(pattern.replaceAll(sep, '/')).flatMap((each) => {
    const { root } = parse(each);
    return walk(root, each.slice(root.length).split('/'));
  });
}
