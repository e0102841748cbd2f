import { MOST_LEVELS } from '../../imported/limits.js';

/** Follows the pragmas that change a layout. */
export class Pragmas {
  private value: number | undefined = undefined;
  private readonly stack: { readonly label: string | undefined; readonly value: number | undefined }[] = [];
  /** Those that are in force and not understood, by name. */
  private readonly unknown = new Map<string, string>();

  /** Known only where the compiler follows them in a pragma. */
  private readonly macros = new Map<string, string>();

  define(definition: string, isDefined: boolean): void {
    const [, name, value] = /^(\w*)(.*)/.exec(definition)!;
    if (isDefined) this.macros.set(name, value);
    else this.macros.delete(name);
  }

  /** With its macros replaced. Empty if they never end. */
  private expanded(pragma: string): string {
    const step = (text: string): string =>
      text.replace(/(?<=[(,]\s*)[A-Za-z_]\w*/g, (name) => this.macros.get(name) ?? name);
    let text = pragma;
    for (let steps = 0; step(text) !== text; steps++) {
      if (steps === MOST_LEVELS || text.length > 1000) return '';
      text = step(text);
    }
    return text;
  }

  /** As `Token.pack`. */
  get pack(): number | string | undefined {
    return this.unknown.size > 0 ? [...this.unknown.values()][0] : this.value;
  }

  apply(pragma: string): void {
    const [name = ''] = /^\w+/.exec(pragma) ?? [];
    if (name === 'pack' && !this.applyPack(this.expanded(pragma))) this.unknown.set(name, pragma.trim());
    if (!['scalar_storage_order', 'ms_struct', 'options', 'align'].includes(name)) return;
    if (/\b(default|off|reset)\b/.test(pragma)) this.unknown.delete(name);
    else this.unknown.set(name, pragma.trim());
  }

  /** Returns whether it is understood. A name after `push` is a label. */
  private applyPack(pragma: string): boolean {
    const form = /^pack\((?:(push|pop)(?:,([A-Za-z_]\w*))?(?:,(?=\d)|(?=\))))?(0|1|2|4|8|16)?\);?$/.exec(
      pragma.replace(/\s/g, ''),
    );
    if (form === null) return /^pack\s*\(\s*show/.test(pragma);
    const [, action, label, value] = form;
    if (action === 'push') this.stack.push({ label, value: this.value });
    if (action === 'pop') {
      const at =
        label === undefined ? this.stack.length - 1 : this.stack.findLastIndex((pushed) => pushed.label === label);
      if (value !== undefined || (label !== undefined && at < 0)) return false;
      if (at >= 0) this.value = this.stack.splice(at)[0].value;
    } else if (action === undefined || value !== undefined) {
      this.value = Number(value) || undefined;
      if (action === undefined) this.unknown.delete('pack');
    }
    return true;
  }
}
