export { type FilteredRoots, filterRoots } from "./csv/filter.ts";
export { importNvsCsv, type NvsCsvOptions } from "./csv/nvs.ts";
