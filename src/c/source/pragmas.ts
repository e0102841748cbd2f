/** Follows the pragmas that change a layout. */
export class Pragmas {
  private value: number | undefined = undefined;
  private readonly stack: { readonly label: string | undefined; readonly value: number | undefined }[] = [];
  /** Those that are in force and not understood, by name. */
  private readonly unknown = new Map<string, string>();

  /** As `Token.pack`. */
  get pack(): number | string | undefined {
    return this.unknown.size > 0 ? [...this.unknown.values()][0] : this.value;
  }

  apply(pragma: string): void {
    const [name = ''] = /^\w+/.exec(pragma) ?? [];
    if (name === 'pack' && !this.applyPack(pragma)) this.unknown.set(name, pragma.trim());
    if (!['scalar_storage_order', 'ms_struct', 'options', 'align'].includes(name)) return;
    if (/\b(default|off|reset)\b/.test(pragma)) this.unknown.delete(name);
    else this.unknown.set(name, pragma.trim());
  }

  /** Returns whether it is understood. Compilers differ on a macro as the value, so a name alone after `push` is a label, as in gcc. */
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
