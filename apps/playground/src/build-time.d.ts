/** Made by vite.config.js. */
declare module 'virtual:catalogue' {
  import type { MethodDescription } from '@fem/problem';

  export const methods: readonly MethodDescription[];
  export const schema: object;
}
