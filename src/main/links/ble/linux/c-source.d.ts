declare module '*.c?raw' {
  const source: string;
  export default source;
}
