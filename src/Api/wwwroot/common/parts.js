const triesAtOnce = 3;

/** Code that loads at first use did not come: the server is out of reach, or has been upgraded since. */
export class PartError extends Error {}

/** @type {Map<string, Promise<void>>} */
const loads = new Map();
let failures = 0;

/**
 * The server turns each `import()` into a call of this. A part's address holds the version of the script that asks,
 * and the part is handed that script's modules, so code of two versions never meets.
 * @param {string} address
 * @param {string} name The module that is wanted.
 * @param {Record<string, object>} modules Those that have run. The part adds its own.
 */
export async function importPart(address, name, modules) {
  if (!(name in modules)) {
    const load = loads.get(name) ?? run(address, modules).finally(() => loads.delete(name));
    loads.set(name, load);
    await load;
  }
  return modules[name];
}

/**
 * @param {string} address
 * @param {Record<string, object>} modules
 */
async function run(address, modules) {
  // Another try may reach another node. It needs another address, since a browser remembers a failed import.
  for (let tries = 0; tries < triesAtOnce; tries++) {
    const part = await import(failures ? `${address}?try=${failures}` : address).catch(() => null);
    if (part) {
      part.default(modules);
      return;
    }
    failures++;
  }
  throw new PartError(`${address} could not be loaded.`);
}
