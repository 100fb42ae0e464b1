export function installFfi(): boolean {
  return false;
}
