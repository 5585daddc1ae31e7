import { serveFields } from '../simulation/field-pool.js';
import { fixedReachJob } from '../simulation/fixed-reach.js';
import { evacuationJob } from '../streets/evacuation-job.js';

serveFields([fixedReachJob, evacuationJob]);
