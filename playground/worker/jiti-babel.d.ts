/** The Babel inside jiti, which the build puts under this name. */
declare module 'jiti-babel' {
  export default function transform(job: object): {
    code: string;
    error?: Error & { loc?: { line: number; index: number } };
  };
}
