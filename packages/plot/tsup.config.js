import { library } from '@fem/config/tsup';

const entry = ['src/index.ts', 'src/parts.ts'];

// The PNG writer gets a file of its own, so that a bundle which does not use it drops its library too.
export default library({ entry: [...entry, 'src/render/png.ts'], dts: { entry } });
