// npm run pack -- DIR
import { resolve } from 'node:path';
import { writeTarballs } from './tarballs.js';

const [folder = 'out/tarballs'] = process.argv.slice(2);
// npm runs scripts in the root, and tells them where it was called.
const tarballs = writeTarballs(resolve(process.env.INIT_CWD ?? '.', folder));
console.log(Object.values(tarballs).join('\n'));
