process.on('exit', () => console.error(Math.round((process.resourceUsage().maxRSS * 1024) / 1e6)));
