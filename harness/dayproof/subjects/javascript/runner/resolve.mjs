// Only an ES module can ask Node.js where `import` would find a package.
export const resolve = (specifier, parent) => import.meta.resolve(specifier, parent);
