import { execFileSync } from 'node:child_process';

// Tests that start a process of their own run the built package.
export default function setup() {
  execFileSync(process.execPath, ['scripts/build.mjs'], { stdio: 'inherit' });
}
