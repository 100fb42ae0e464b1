export { memoryStorage } from "./memory.ts";
export {
  type Backend,
  createStorage,
  type Entry,
  STORAGE_FLAG_NONE,
  STORAGE_FLAG_WRITE_ONCE,
  type Storage,
} from "./storage.ts";
