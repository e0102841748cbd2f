/** The functions of `src/inspect/page-script.ts`, which the build makes a module of. */
declare module 'inspector-script' {
  export interface ListView {
    /** With `true`, the lines in sight are made anew. */
    draw(afresh?: boolean): void;
    reveal(index: number): void;
    /** How many lines a key moves. */
    stepOf(key: string): number | undefined;
  }

  export function listView(
    pane: HTMLElement,
    count: () => number,
    makeLine: (index: number) => HTMLElement,
    paint: () => void,
    options: { heading: number },
  ): ListView;

  export function inspector(
    root: ShadowRoot,
    data: {
      bytes: Uint8Array;
      words: string[];
      table: number[];
      /** The offset that is shown for the first byte. */
      origin: number;
      glyphAt(at: number, row?: { index: number; first: number }): string;
    },
    options: { signal: AbortSignal; onChoose(row: number): void },
  ): { choose(row: number): void };

  export const PANES: string;
  export const PANES_STYLE: string;
}
