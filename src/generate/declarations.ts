// The library's own source, as pieces of a module.
import type { Linker, Piece } from './linker.js';
import { STAND_IN_FILES } from './shared.js';
import {
  type Edit,
  type SourceFile,
  type Stretch,
  edited,
  parseFile,
  survey,
  withoutParameterProperties,
} from './syntax.js';

/** Gives the text of a file under `src/`, such as `text/digits`. */
type ReadSource = (path: string) => string;

/** `undefined` for a global. */
type Resolve = (name: string) => Piece | undefined;

/** Source with the names in it resolved. */
export class Code implements Piece {
  readonly mentions: Iterable<string>;
  readonly members: (readonly [string, Code])[];
  readonly isAbstract: boolean;
  readonly isSubclass: boolean;

  constructor(
    private readonly text: string,
    private readonly stretch: Stretch,
    private readonly resolve: Resolve,
  ) {
    this.mentions = stretch.mentions;
    this.isAbstract = Boolean(stretch.node.abstract);
    this.isSubclass = Boolean(stretch.node.superClass);
    this.members = stretch.members.map((member) => [member.key, new Code(text, member, resolve)]);
  }

  /** `text` is one declaration. */
  static of(text: string, resolve: Resolve): Code {
    const [declaration] = parseFile(text).declarations.values();
    return new Code(text, survey(declaration), resolve);
  }

  needs(): Piece[] {
    return this.stretch.edits.flatMap(({ name }) => (name && this.resolve(name)) || []);
  }

  print(linker: Linker): string {
    const members = this.members.map(([, code]) => ({
      ...code.stretch,
      text: linker.has(code) ? code.print(linker) : '',
    }));
    return edited<Edit>(
      this.text,
      this.stretch,
      [...this.stretch.edits, ...members],
      ({ text, name }) => text ?? this.resolve(name!)?.print(linker) ?? name!,
    );
  }
}

/** A statement at the top of the module. Its source is made only if it is needed. */
export class Declaration implements Piece {
  private code: Code | undefined = undefined;

  constructor(
    private readonly wanted: string,
    private readonly makeCode: () => Code,
  ) {}

  needs(): Piece[] {
    return [(this.code ??= this.makeCode())];
  }

  print(linker: Linker): string {
    return linker.declare(this, this.wanted, () => this.code!.print(linker));
  }
}

/** A bundler drops an unused constant only if it is told that making it does nothing else. */
function asPure(statement: string): string {
  const [, head, value] = /^(const \w+[^=]*= )(new [^]*);$/.exec(statement) ?? [];
  return head ? `${head}/* @__PURE__ */ (() => ${value})();` : statement;
}

function pathFrom(importer: string, specifier: string): string {
  return new URL(specifier, `file:///${importer}`).pathname.slice(1, -'.js'.length);
}

export class Library {
  private readonly files = new Map<string, SourceFile>();
  private readonly declared = new Map<string, Declaration>();

  constructor(private readonly read: ReadSource) {}

  private file(path: string): SourceFile {
    if (!this.files.has(path)) this.files.set(path, parseFile(this.read(path)));
    return this.files.get(path)!;
  }

  /** The stand-in of this name. */
  standIn(name: string): Piece | undefined {
    const path = STAND_IN_FILES.find((file) => this.file(file).declarations.has(name));
    return path === undefined ? undefined : this.declaration(path, name);
  }

  /** What a name means in a file. A stand-in takes the place of whatever has its name. */
  find(path: string, name: string): Piece | undefined {
    const { declarations, imports } = this.file(path);
    const imported = imports.get(name);
    if (!imported && !declarations.has(name)) return undefined;
    const standIn = this.standIn(name);
    return (
      standIn ?? (imported ? this.find(pathFrom(path, imported[0]), imported[1]) : this.declaration(path, name))
    );
  }

  private declaration(path: string, name: string): Declaration {
    const key = `${path} ${name}`;
    const makeCode = (): Code => {
      const { text, declarations } = this.file(path);
      return Code.of(asPure(withoutParameterProperties(text, declarations.get(name)!)), (used) =>
        this.find(path, used),
      );
    };
    if (!this.declared.has(key)) this.declared.set(key, new Declaration(name, makeCode));
    return this.declared.get(key)!;
  }
}
