import { ReadProgram } from '../../../compile/read-emitter.js';

/** The furthest position that the trials under way have looked at. */
export const sight = { furthest: 0 };

/** Code that gives up does not say how far it came, so these functions note that. It is what bounds the time of trials. */
export class TrialProgram extends ReadProgram {
  override stateful = true;

  noteReach(position: string): string {
    const furthest = `${this.bind(sight)}.furthest`;
    return `if (${position} > ${furthest}) ${furthest} = ${position};`;
  }

  override functionFor(node: object, title: string, define: () => string): string {
    return super.functionFor(
      node,
      title,
      () => `${define().replace('{', '{ try {')} finally { ${this.noteReach('p')} } }`,
    );
  }
}
