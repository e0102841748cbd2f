const { peakMemory } = require('../peak.cjs');

process.on('exit', () => console.error(Math.round(peakMemory())));
