import type { FlagControl, LayoutKind, Options } from '../messages.js';
import { byId, make } from './dom.js';

/** These are always in sight. */
const TITLES: Readonly<Record<string, string>> = {
  '--charset': 'Charset',
  '--framing': 'Framing',
  '--endian': 'Byte order',
};

const SUGGESTIONS: Readonly<Record<string, string>> = {
  '--charset':
    'utf-8 iso-8859-1 windows-1252 ibm037 ibm273 ibm500 ibm1047 ibm930 cp949 shift_jis gbk big5 utf-16le',
  '--framing':
    'none lines rdw rdw:le rdw:exclusive rdw:le:exclusive bdw slip hdlc cobs prefix:u8 prefix:u16 prefix:u16.le prefix:u16:inclusive prefix:u32 prefix:varint prefix:text4 delimiter:0x03',
  '--pack': '1 2 4 8 natural',
};

type Input = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

function inputFor({ form, choices, description }: FlagControl): Input {
  const usual = /\(default: (\S+)\)|(\w+) \(default\)/.exec(description)?.slice(1).find(Boolean) ?? '';
  if (form === 'switch') return make('input', { type: 'checkbox' });
  if (form === 'lines') return make('textarea', { rows: 1, spellcheck: false });
  if (form === 'line') return make('input', { size: 12, spellcheck: false, placeholder: usual });
  return make(
    'select',
    {},
    new Option(`(${usual || 'default'})`, ''),
    ...choices.map((choice) => new Option(choice)),
  );
}

/** A control for each flag of the command that says how data is read. */
export class OptionsForm {
  private readonly fields = new Map<string, { control: FlagControl; input: Input; label: HTMLElement }>();
  private readonly more = byId<HTMLDetailsElement>('more');

  constructor(
    controls: readonly FlagControl[],
    private readonly onChange: () => void,
  ) {
    const groups = new Map<string, HTMLElement>();
    for (const control of controls) {
      const { flag, heading, description } = control;
      const input = Object.assign(inputFor(control), {
        name: flag.slice(2),
        title: description,
        oninput: onChange,
      });
      const label =
        flag in TITLES
          ? make('label', {}, `${TITLES[flag]} `, input)
          : make('label', {}, make('code', {}, flag), input, make('small', {}, description));
      if (flag in SUGGESTIONS) {
        input.setAttribute('list', `for${flag}`);
        document.body.append(
          make('datalist', { id: `for${flag}` }, ...SUGGESTIONS[flag].split(' ').map((one) => new Option(one))),
        );
      }
      if (!groups.has(heading)) groups.set(heading, make('fieldset', {}, make('legend', {}, heading)));
      if (flag in TITLES) byId('guess').before(label);
      else groups.get(heading)!.append(label);
      this.fields.set(flag, { control, input, label });
    }
    byId('flags').append(...groups.values());
  }

  get options(): Options {
    const valueOf = (input: Input): string =>
      input.type === 'checkbox' ? ((input as HTMLInputElement).checked ? 'on' : '') : input.value;
    return Object.fromEntries(
      [...this.fields].map(([flag, { input }]) => [flag, valueOf(input)]).filter(([, value]) => value),
    );
  }

  set options(options: Options) {
    for (const [flag, { input }] of this.fields)
      Object.assign(
        input,
        input.type === 'checkbox' ? { checked: flag in options } : { value: options[flag] ?? '' },
      );
    this.onChange();
  }

  formOf(flag: string): FlagControl['form'] | undefined {
    return this.fields.get(flag)?.control.form;
  }

  /** As if it were typed after the others. An empty value clears it. */
  add(flag: string, value: string): void {
    const { [flag]: earlier, ...others } = this.options;
    const keepsEarlier = earlier && this.formOf(flag) === 'lines';
    this.options = value ? { ...others, [flag]: keepsEarlier ? `${earlier}\n${value}` : value } : others;
  }

  focus(flag: string): void {
    this.more.open ||= !(flag in TITLES);
    this.fields.get(flag)!.input.focus();
  }

  showFor(kind: LayoutKind): void {
    for (const { control, label } of this.fields.values()) label.hidden = !control.kinds.includes(kind);
    const given = Object.keys(this.options).filter(
      (flag) => !(flag in TITLES) && !this.fields.get(flag)!.label.hidden,
    );
    byId('given').textContent = given.join(' ');
  }
}
