export { default } from '@fem/config/vitest';
