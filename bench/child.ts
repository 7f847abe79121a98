/** The other side of `isolated`. */
const [module, name] = process.argv.slice(2);
process.once('message', async (parameters: unknown[]) => {
  const outcome = await (await import(module))[name](...parameters);
  process.send?.({ ...outcome, megabytes: process.resourceUsage().maxRSS / 1024 }, () => process.exit());
});
