// arquero's declarations have errors, in ColumnTable.d.ts and in those of the Arrow library that it refers to. They
// would fail every project that imports tickbook without skipLibCheck. So the package has its own copy of that class's
// declaration, in a folder where only our declarations find it. The base class, which has the private members, stays
// the installed arquero's, so that the two kinds of table remain assignable to each other.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, posix } from 'node:path';

/** The class, and the files through which it reaches the Arrow library. */
const COPIED = [
  'table/ColumnTable',
  ...['types', 'to-csv', 'to-html', 'to-json', 'to-markdown'].map((name) => `format/${name}`),
];

const OWN_FILES = {
  'package.json': '{ "type": "module" }\n',
  'index.d.ts': "export { ColumnTable } from './table/ColumnTable.js';\n",
  'arrow.d.ts': `export type Table = any;
export type ExtractionOptions = Record<string, any>;
export type TableBuilderOptions = Record<string, any>;\n`,
};

function redirect(specifier, from) {
  if (specifier === '@uwdata/flechette') return '../arrow.js';
  const target = posix.join(posix.dirname(from), specifier);
  return COPIED.includes(target.replace(/\.js$/, '')) ? specifier : `arquero/dist/types/${target}`;
}

export function writeTableTypes(root) {
  const arquero = dirname(createRequire(import.meta.url).resolve('arquero/package.json'));
  const folder = join(root, 'dist/node_modules/@types/arquero');
  const copies = COPIED.map((name) => {
    const text = readFileSync(join(arquero, `dist/types/${name}.d.ts`), 'utf8')
      .replace(/(?<=from ['"]|import\(['"])[^'"]+/g, (specifier) => redirect(specifier, name))
      .replace('...values?:', '...values:');
    return [`${name}.d.ts`, text];
  });
  for (const [name, text] of [...copies, ...Object.entries(OWN_FILES)]) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  cpSync(join(arquero, 'LICENSE'), join(folder, 'LICENSE'));
}
