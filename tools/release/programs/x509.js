// @ts-check
import { verifyChain } from "@tinsel/x509";
import { ca, cert } from "./credentials.js";

const names = ["localhost", "other.test"];
console.log(names.map((name) => `${name} ${verifyChain(cert, { ca, name }).ok}`).join(", "));
