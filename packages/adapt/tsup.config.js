import { library } from '@fem/config/tsup';

export default library();
