const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Has `cleanUp` run before a signal ends the process. Call the result once there is nothing left to clean up. */
export function onInterrupt(cleanUp: () => void): () => void {
  function release(): void {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
  function interrupt(signal: NodeJS.Signals): void {
    release();
    cleanUp();
    process.kill(process.pid, signal);
  }
  for (const signal of SIGNALS) process.on(signal, interrupt);
  return release;
}
