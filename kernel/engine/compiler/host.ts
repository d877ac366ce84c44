import { statSync } from 'node:fs';
import { withoutWaitingModules } from './node-types.js';
import { COMPILER_OPTIONS, isUsersFile, Resolver, withSlashes } from './resolution.js';
import { NEWER_BUILT_INS, preludeOf, withoutDocComments, withPlainTypedArrays, withValidExports } from './texts.js';
import { ts, type Overrides, type TypeScript } from './tslab.js';

type Builder = TypeScript.BuilderProgram;

/** Parts of the pinned compiler that its declarations leave out. */
const { bindSourceFile } = ts as unknown as {
  bindSourceFile(file: TypeScript.SourceFile, options: TypeScript.CompilerOptions): void;
};
type Emit = TypeScript.Program['emit'];
type ForcedEmit = (...parameters: [...Parameters<Emit>, forceDeclarations: true]) => ReturnType<Emit>;

/** The name under which the converter expects a cell's declarations. */
const DECLARATIONS_OUTPUT = 'outDir/__tslab__.d.ts';

interface KnownFile {
  path: string;
  /** Only the user's files have one. */
  stamp: string | undefined;
  notify: TypeScript.FileWatcherCallback;
}

export function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.mtimeMs} ${stats?.size}`;
}

/** The compiler's view of the disk. Nothing is watched: the user's files are looked at again before each cell. */
export class CompilerHost {
  readonly cellPath: string;
  readonly earlierPath: string;
  readonly preludePath: string;
  readonly overrides: Overrides;
  readonly resolver = new Resolver();
  /** The latest program of the converter. */
  program!: TypeScript.Program;
  private readonly builtInsPath: string;
  private readonly files = new Set<KnownFile>();
  /** The imports of the preloaded names. It starts with none of the names, but already leads to their files. */
  private prelude = preludeOf(() => []);
  private keepsDocComments = false;
  private importsHaveMoved = false;

  constructor(directory: string) {
    const folder = withSlashes(directory).replace(/\/$/, '');
    this.cellPath = `${folder}/__tslab__.ts`;
    this.earlierPath = `${folder}/__prev__.d.ts`;
    this.builtInsPath = `${folder}/__built-ins__.d.ts`;
    this.preludePath = `${folder}/__prelude__.d.ts`;
    const sys: TypeScript.System = {
      ...ts.sys,
      getCurrentDirectory: () => directory,
      readFile: (path) => this.read(path),
      // Hashes serve only to notice a changed file, for which its text does as well at no cost.
      createHash: (text) => text,
      watchFile: (path, notify) => this.remember(path, notify),
      watchDirectory: () => ({ close() {} }),
    };
    this.overrides = { sys, createWatchCompilerHost: this.createWatchHost };
  }

  /** Tells the compiler of the user's files that have changed, and of imports that now lead elsewhere. */
  refresh(): void {
    this.importsHaveMoved ||= this.resolver.refresh();
    for (const file of [...this.files].filter(({ stamp, path }) => stamp && stamp !== stampOf(path))) {
      file.stamp = stampOf(file.path);
      file.notify(file.path, ts.FileWatcherEventKind.Changed);
    }
  }

  /** Fills the prelude with every name of the preloaded modules, types included. */
  preload(): void {
    const checker = this.program.getTypeChecker();
    this.prelude = preludeOf((path) => {
      const module = checker.getSymbolAtLocation(this.program.getSourceFile(path) as TypeScript.Node);
      return checker.getExportsOfModule(module as TypeScript.Symbol).map(({ name }) => name);
    });
    this.reread((path) => path === this.preludePath);
  }

  /** Has the packages' declarations read again, this time with their comments. */
  loadDocComments(): void {
    if (this.keepsDocComments) return;
    this.keepsDocComments = true;
    this.reread((path) => this.program.getSourceFile(path) !== undefined);
  }

  private reread(isChosen: (path: string) => boolean): void {
    for (const { path, notify } of [...this.files]) if (isChosen(path)) notify(path, ts.FileWatcherEventKind.Changed);
  }

  private readonly createWatchHost: Overrides['createWatchCompilerHost'] = (files, options, sys) => {
    const { readFile } = sys;
    sys.readFile = (path) => (path === this.cellPath ? withValidExports(readFile(path) ?? '') : readFile(path));
    const ignore = (): void => undefined;
    const roots = [...files, this.builtInsPath, this.preludePath];
    const allOptions = { ...options, ...COMPILER_OPTIONS };
    const host = ts.createWatchCompilerHost(roots, allOptions, sys, this.build, ignore, ignore);
    host.resolveModuleNameLiterals = (literals, from) => literals.map(({ text }) => this.resolver.resolve(text, from));
    host.hasInvalidatedResolutions = (path) => this.importsHaveMoved && isUsersFile(path);
    return host;
  };

  /** The converter's usual builder would trace the dependencies of every file, twice for each cell. */
  private readonly build: TypeScript.CreateProgram<Builder> = (files, options, host, old) => {
    const builder = ts.createAbstractBuilder(files, options, host, old);
    const program = (this.program = builder.getProgram());
    this.importsHaveMoved = false;
    const [, earlier, prelude] = [this.cellPath, this.earlierPath, this.preludePath].map((path) => {
      const file = program.getSourceFile(path) as TypeScript.SourceFile;
      bindSourceFile(file, program.getCompilerOptions());
      return file;
    });
    // The converter nests the cell in the earlier declarations in the same way, so a cell can shadow any name.
    Object.assign(earlier, { parent: prelude });
    return {
      ...builder,
      getAllDependencies: (file) => [file.fileName],
      emit: (file, write, token, _, transformers) =>
        (program.emit as ForcedEmit)(
          file,
          (_, text) => write?.(DECLARATIONS_OUTPUT, text, false),
          token,
          true,
          transformers,
          true,
        ),
    };
  };

  private read(path: string): string | undefined {
    if (path === this.preludePath) return this.prelude;
    if (path === this.builtInsPath) return NEWER_BUILT_INS;
    const text = ts.sys.readFile(path);
    if (text === undefined || !/\.[cm]?tsx?$/.test(path)) return text;
    const needed = withoutWaitingModules(path, text);
    return withPlainTypedArrays(this.keepsDocComments || isUsersFile(path) ? needed : withoutDocComments(needed));
  }

  private remember(path: string, notify: TypeScript.FileWatcherCallback): TypeScript.FileWatcher {
    const file = { path, stamp: isUsersFile(path) ? stampOf(path) : undefined, notify };
    this.files.add(file);
    return { close: () => void this.files.delete(file) };
  }
}
