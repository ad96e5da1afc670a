/** Loads a module of the user's. The command's build replaces this file, so no other may `import()` a computed name. */
export function importUrl<Module>(url: string): Promise<Module> {
  return import(url);
}
