import { library } from '@fem/config/tsup';

export default library({ entry: ['src/index.ts', 'src/parts.ts'] });
