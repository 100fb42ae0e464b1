// The root package's `prepare`, which is all that npm runs to make a package out of a git URL.
// It also runs after each install in a checkout, and there nothing needs building.
// This is JavaScript because an install without devDependencies has no Bun.
import { execSync } from "node:child_process";
import { realpathSync } from "node:fs";

const project = process.env.npm_config_local_prefix ?? ".";
if (realpathSync(project) !== realpathSync(".")) execSync("npm run build", { stdio: "inherit" });
