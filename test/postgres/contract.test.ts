import { storeContract } from '../store/contract.js';
import { useCluster } from './cluster.js';

const cluster = useCluster();
storeContract(() => ({ DATABASE_URL: cluster.url }));
