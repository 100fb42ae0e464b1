export { loadCertificates, loadCrls, loadRequest } from "./fs/files.ts";
export { hostRoots } from "./fs/host-roots.ts";
