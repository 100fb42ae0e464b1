import { installFfi } from "@tinsel/driver-ffi";

console.log(JSON.stringify(installFfi()));
