/**
 * Lua for scripts that rely on Redis not having forgotten a write. `history()` gives 40 hex digits
 * that change when it may have: after a restart, from a snapshot too, and when a replica takes over.
 */
export const HISTORY = `
local function info(section, field)
  return assert(string.match(redis.call('INFO', section), '\\n' .. field .. ':(%w+)'), field)
end
local function history()
  return redis.sha1hex(info('server', 'run_id') .. info('replication', 'master_replid'))
end
`;
