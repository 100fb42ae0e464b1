const LINUX_TRIPLETS: Readonly<Record<string, string>> = {
  x64: "x86_64-linux-gnu",
  arm64: "aarch64-linux-gnu",
};

/**
 * Where OpenSSL 3's libcrypto may be, best first; only `chosen` if the operator named a file.
 *
 * Every path is absolute, because Bun and Windows both look for a bare name in the working
 * directory. Every name has its version, because macOS ends a process that loads its unversioned
 * libcrypto.dylib.
 */
export function libraryPaths(platform: string, arch: string, chosen?: string): string[] {
  if (chosen) {
    const absolute = platform === "win32" ? /^[a-z]:[\\/]/i : /^\//;
    const stub = platform === "darwin" && /\/libcrypto\.dylib$/i.test(chosen);
    return absolute.test(chosen) && !stub ? [chosen] : [];
  }
  if (platform === "win32") {
    const folders = ["Windows\\System32", "Program Files\\OpenSSL-Win64\\bin"];
    return folders.map((folder) => `C:\\${folder}\\libcrypto-3-${arch}.dll`);
  }
  if (platform === "darwin") {
    const folders = ["/opt/homebrew/opt/openssl@3", "/usr/local/opt/openssl@3", "/opt/local"];
    return folders.map((folder) => `${folder}/lib/libcrypto.3.dylib`);
  }
  const triplet = LINUX_TRIPLETS[arch];
  const folders = [...(triplet ? [`lib/${triplet}`] : []), "lib64", "lib"];
  return ["/usr", "", "/usr/local"].flatMap((prefix) =>
    folders.map((folder) => `${prefix}/${folder}/libcrypto.so.3`),
  );
}
