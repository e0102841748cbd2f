// Gathers what a module's functions need, and nothing else.
import { Names } from '../imported/names.js';

/** A declaration, a constant, or a part of either. */
export interface Piece {
  /** What it cannot do without. */
  needs(): readonly Piece[];
  /** The names of the members and keys that it touches. */
  readonly mentions?: Iterable<string>;
  /** Its own members or keys. Each is kept only if some code mentions that name. */
  readonly members?: readonly (readonly [key: string, piece: Piece])[];
  readonly isAbstract?: boolean;
  readonly isSubclass?: boolean;
  /** Source that stands for it. For a declaration, that is its name. */
  print(linker: Linker): string;
}

export class Linker {
  private readonly kept = new Set<Piece>();
  private readonly namesByPiece = new Map<Piece, string>();
  private readonly namesByValue = new Map<string, string>();
  /** In the order in which they must be evaluated. */
  readonly statements: string[] = [];

  constructor(private readonly names: Names) {}

  /** Call it once for each direction, so that what decoding needs is not made to carry what encoding mentions. */
  keep(roots: readonly Piece[]): void {
    const reached = new Set(roots);
    const mentioned = new Set<string>();
    const waiting = new Map<string, Piece[]>();
    for (const piece of reached) {
      this.kept.add(piece);
      for (const needed of piece.needs()) reached.add(needed);
      for (const [key, member] of piece.members ?? []) {
        if (mentioned.has(key)) reached.add(member);
        else if (!waiting.get(key)?.push(member)) waiting.set(key, [member]);
      }
      for (const key of piece.mentions ?? []) {
        mentioned.add(key);
        for (const member of waiting.get(key) ?? []) reached.add(member);
        waiting.delete(key);
      }
    }
  }

  /** A class that only one direction uses must still have what its parent declares as abstract for the other. */
  keepImplementations(): void {
    const members = [...this.kept].flatMap((owner) =>
      (owner.members ?? []).map(([key, member]) => ({ owner, key, member })),
    );
    const required = new Set(
      members.filter(({ member }) => member.isAbstract && this.has(member)).map(({ key }) => key),
    );
    for (const { owner, key, member } of members)
      if (owner.isSubclass && required.has(key) && !this.has(member)) this.keep([owner, member]);
  }

  has(piece: Piece): boolean {
    return this.kept.has(piece);
  }

  /** The name of a declaration. `statement` may ask for that name again. */
  declare(piece: Piece, wanted: string, statement: () => string): string {
    if (!this.namesByPiece.has(piece)) {
      this.namesByPiece.set(piece, this.names.claim(wanted));
      this.statements.push(statement());
    }
    return this.namesByPiece.get(piece)!;
  }

  /** The name of a constant. Those with the same source are one. */
  constant(piece: Piece, wanted: string, type: string, source: () => string): string {
    if (!this.namesByPiece.has(piece)) {
      const value = source();
      if (!this.namesByValue.has(value)) {
        this.namesByValue.set(value, this.names.claim(wanted));
        this.statements.push(`const ${this.namesByValue.get(value)}: ${type} = ${value};`);
      }
      this.namesByPiece.set(piece, this.namesByValue.get(value)!);
    }
    return this.namesByPiece.get(piece)!;
  }
}
