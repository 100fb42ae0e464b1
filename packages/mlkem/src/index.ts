export {
  type Encapsulation,
  type Kem,
  type KemKeyPair,
  type KemOptions,
  mlkem768,
} from "./mlkem.ts";
