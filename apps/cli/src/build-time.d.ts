/** The bundler puts these in. */
declare const VERSION: string;

declare module '*.yaml' {
  const text: string;
  export default text;
}
