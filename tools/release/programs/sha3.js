// @ts-check
import { sha3_256 } from "@tinsel/sha3";

console.log(Array.from(sha3_256("abc"), (byte) => byte.toString(16).padStart(2, "0")).join(""));
