// Each script is atomic. A cache has a generation, which is a random text under a key of its own, and a hash for each
// of its keys. A hash counts only while it has the current generation, so deleting that one key clears the cache.
// Whatever Redis drops for lack of memory is therefore an eviction, and never brings back an older entry.

const PRELUDE = `
local generationKey, slot, method = KEYS[1], KEYS[2], ARGV[1]
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local generation = redis.call('GET', generationKey)
local slotGeneration, version, slotExpiry, data, expiry =
  unpack(redis.call('HMGET', slot, 'generation', 'version', 'expiry', 'data:' .. method, 'expiry:' .. method))
local isCurrent = generation and generation == slotGeneration`;

/** Takes the method, a random text, and how long a load may take. Returns the version, and the data if it is a hit. */
export const GET = `${PRELUDE}
local random, loadTime = ARGV[2], ARGV[3]
if not isCurrent then
  redis.call('SET', generationKey, random, 'NX')
  redis.call('DEL', slot)
  redis.call('HSET', slot, 'generation', generation or random, 'version', random)
  version = random
elseif data and now < tonumber(expiry) then
  return { version, data }
end
if redis.call('PTTL', slot) < tonumber(loadTime) then redis.call('PEXPIRE', slot, loadTime) end
return { version }`;

/** Takes the method, the version, the data and its time to live. The hash expires with the last of its entries. */
export const PUT = `${PRELUDE}
if not isCurrent or version ~= ARGV[2] then return end
expiry = now + ARGV[4]
slotExpiry = math.max(expiry, tonumber(slotExpiry) or 0)
redis.call('HSET', slot, 'data:' .. method, ARGV[3], 'expiry:' .. method, expiry, 'expiry', slotExpiry)
redis.call('PEXPIREAT', slot, slotExpiry)`;
