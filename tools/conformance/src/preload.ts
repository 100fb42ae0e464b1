import { FLAGS_VARIABLE } from "./other-config.ts";

Bun.plugin({
  name: "flags",
  setup(build) {
    build.onLoad({ filter: /packages[\\/]config[\\/]src[\\/]flags\.ts$/ }, () => ({
      contents: process.env[FLAGS_VARIABLE] ?? "",
      loader: "js",
    }));
  },
});
