const { existsSync, readFileSync } = require('node:fs');

const STATUS = '/proc/self/status';

/** The most memory that this process has had resident, in MB. On Linux, `maxRSS` would start from its parent's. */
exports.peakMemory = () => {
  const kib = existsSync(STATUS)
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1])
    : process.resourceUsage().maxRSS;
  return (kib * 1024) / 1e6;
};
