import { library } from '@fem/config/tsup';

export default library({ entry: ['src/main.ts'], platform: 'node', dts: false });
