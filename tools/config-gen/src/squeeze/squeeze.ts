// Minifies a build. For a bare one, where every byte counts, it goes beyond a general minifier by
// using what it knows: this is the whole program, and its public names are those in its types.
import remapping from "@jridgewell/remapping";
import { type OutputOptions, type Plugin, RolldownMagicString } from "rolldown";
import { type MinifyOptions, minifySync } from "rolldown/utils";
import { bundle, type Job } from "../build/bundle.ts";
import { packageOf, sourcesOf } from "../build/library.ts";
import { parse } from "../build/syntax.ts";
import { nameThis, toArrows } from "./arrows.ts";
import { markDeadEnds } from "./dead-ends.ts";
import { applyEdits, type Edit, type Mapped } from "./edits.ts";
import { dropMessages } from "./messages.ts";
import { hideModule, lowerPrivateMembers } from "./private-members.ts";
import { ownMembers, propertiesOf, reflectedKeys } from "./properties.ts";
import { pruneProperties } from "./prune.ts";
import { RESERVED_NAMES, shorten } from "./shorten.ts";

/** Pruning goes on while a round finds this share of the code to change. */
const WORTHWHILE = 1 / 500;
const MAX_ROUNDS = 4;

/** Past this much source, a build is for no small device, and the passes would cost seconds. */
const LARGE = 450_000;

const compress = { target: "es2020", treeshake: { propertyReadSideEffects: false } };

function rewritten(source: string, edit: (code: RolldownMagicString) => void): Mapped {
  const code = new RolldownMagicString(source);
  edit(code);
  return { code: code.toString(), map: code.generateMap({ hires: "boundary" }).toString() };
}

/** The passes over source code, which also note its size. */
function sourcePasses(job: Job, size: { characters: number }): Plugin {
  return {
    name: "tinsel-squeeze",
    resolveId: { filter: { id: /^tinsel:hide$/ }, handler: (id) => id },
    load: { filter: { id: /^tinsel:hide$/ }, handler: () => hideModule },
    transform: {
      filter: { id: /\.ts$/, code: "this.#" },
      handler: (source, id) =>
        rewritten(source, (code) => lowerPrivateMembers(parse(source, id), code)),
    },
    renderChunk(source) {
      size.characters = source.length;
      if (source.length > LARGE && job.flags?.get("MBEDTLS_ERROR_C")) return null;
      const program = parse(source);
      return rewritten(source, (code) => {
        markDeadEnds(program, code);
        if (!job.flags?.get("MBEDTLS_ERROR_C")) dropMessages(program, code);
      });
    },
  };
}

/** Makes edits, and has the minifier tidy up after them. */
function revise(before: Mapped, edits: readonly Edit[], options: MinifyOptions): Mapped {
  const edited = applyEdits(before, edits);
  const { code, map, errors } = minifySync("tinsel.js", edited.code, {
    module: true,
    sourcemap: true,
    compress,
    ...options,
  });
  if (errors.length > 0)
    throw new Error(`The minifier refused a pass's output: ${errors[0].message}`);
  return { code, map: remapping([JSON.stringify(map), edited.map], () => null).toString() };
}

async function smallest(
  job: Job,
  published: ReadonlySet<string>,
  withSources: boolean,
): Promise<Mapped> {
  const output: OutputOptions = {
    sourcemap: "hidden",
    sourcemapExcludeSources: !withSources,
    comments: false,
    entryFileNames: "tinsel.js",
  };
  if (job.target !== "bare") {
    const { code, map } = await bundle(job, { ...output, minify: true });
    return { code, map: `${map}` };
  }

  const size = { characters: 0 };
  const chunk = await bundle(job, { ...output, minify: { compress, mangle: false } }, [
    sourcePasses(job, size),
  ]);
  let current: Mapped = { code: chunk.code, map: `${chunk.map}` };
  if (size.characters > LARGE) return revise(current, [], { mangle: true });
  // A kernel's functions are properties whose names are fixed in its binary.
  const owners = new Set(
    job.flags?.get("TINSEL_WASM") ? [] : chunk.moduleIds.flatMap((id) => packageOf(id) ?? []),
  );
  const vocabulary = {
    members: ownMembers([...owners].flatMap(sourcesOf)),
    published,
  };
  let program = parse(current.code);
  for (const name of reflectedKeys(program)) vocabulary.members.delete(name);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const edits = pruneProperties(program, current.code, propertiesOf(program, vocabulary));
    if (
      edits.reduce((sum, [start, end]) => sum + end - start, 0) <
      current.code.length * WORTHWHILE
    )
      break;
    current = revise(current, edits, { mangle: false });
    program = parse(current.code);
  }
  current = revise(current, [...toArrows(program, current.code), ...nameThis(program)], {
    mangle: { reserved: [...RESERVED_NAMES] },
  });
  program = parse(current.code);
  return applyEdits(
    current,
    shorten(program, current.code, propertiesOf(program, vocabulary), published),
  );
}

/** Bundles and minifies. `published` holds the property names in the build's public types. */
export async function minified(
  job: Job,
  published: ReadonlySet<string>,
  withSources: boolean,
): Promise<Mapped> {
  const result = await smallest(job, published, withSources);
  // The minifier writes these raw, and an engine that is given a C string stops at a NUL.
  const controls = [...result.code.matchAll(/[^\t\n -\uffff]/g)];
  const escapes = controls.map(
    ({ index, 0: character }): Edit => [
      index,
      index + 1,
      `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
    ],
  );
  return escapes.length > 0 ? applyEdits(result, escapes) : result;
}
