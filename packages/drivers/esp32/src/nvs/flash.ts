import { checkBytes, copyBytes } from "@tinsel/core";
import { blank } from "../bytes.ts";
import { badArgument, checkUint } from "../errors.ts";

/** The bytes that flash erases at once, and that one page of NVS takes. */
export const SECTOR_SIZE = 4096;

/** The most flash that one partition may have. */
const MAX_SIZE = 1 << 24;

/** One partition of NOR flash. Each call is done when it returns, or throws. */
export interface Flash {
  /** In bytes: a multiple of 4096. */
  readonly size: number;
  /** `esp_partition_read_raw`, into a new array. */
  read(offset: number, length: number): Uint8Array;
  /** `esp_partition_write_raw`, which can only clear bits. Offsets and lengths are multiples of 4. */
  write(offset: number, data: Uint8Array): void;
  /** `esp_partition_erase_range` of the 4096 bytes from `offset`, which sets all their bits. */
  erase(offset: number): void;
}

/** Flash that is an array. */
export interface MemoryFlash extends Flash {
  /** What it holds now. */
  readonly image: Uint8Array;
}

/** Returns `size` if a partition can have it. */
export function checkSize(size: number): number {
  return size > 0 && size % SECTOR_SIZE === 0 && size <= MAX_SIZE
    ? size
    : badArgument(`A partition is a multiple of 4096 bytes, up to 16 MiB. This has ${size}.`);
}

/** Flash in memory: a copy of an image, or so many erased bytes. */
export function memoryFlash(contents: Uint8Array | number): MemoryFlash {
  const image =
    typeof contents === "number"
      ? blank(checkSize(contents))
      : copyBytes(checkBytes(contents, "The image"));
  const size = checkSize(image.length);
  const range = (offset: number, length: number): Uint8Array =>
    image.subarray(checkUint(offset, size - length, "The offset"), offset + length);
  return {
    size,
    image,
    read: (offset, length) => copyBytes(range(offset, length)),
    write(offset, data) {
      const target = range(offset, data.length);
      for (let i = 0; i < data.length; i++) target[i] &= data[i];
    },
    erase: (offset) => void range(offset, SECTOR_SIZE).fill(0xff),
  };
}
