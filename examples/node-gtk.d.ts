// node-gtk makes its classes at run time, and ships no declarations.
declare module 'node-gtk' {
  // oxlint-disable-next-line typescript/no-explicit-any
  const gi: { require(namespace: string, version?: string): any };
  export default gi;
}
