/** The properties that the language or a host gives a meaning to, and so must keep their names. */
export const BUILT_IN_NAMES: ReadonlySet<string> = new Set(
  `
  abs acos acosh add all allKeyed allSettled allSettledKeyed anchor any appendStackTrace apply
  arguments asIntN asUintN asin asinh assign asyncDispose asyncIterator at atan atan2 atanh big
  bind blink bold buffer byteLength byteOffset call caller captureStackTrace catch cause cbrt
  ceil charAt charCodeAt clear clz32 codePointAt compile concat configurable construct
  constructor copyWithin cos cosh create crypto decode defineProperties defineProperty delete
  deleteProperty deref description detached difference dispose done dotAll encode encodeInto
  endsWith entries enumerable escape every exec exp expm1 exports f16round fatal fill filter
  finally find findIndex findLast findLastIndex fixed flags flat flatMap floor fontcolor
  fontsize for forEach freeze from fromAsync fromBase64 fromCharCode fromCodePoint fromEntries
  fromHex fround get getBigInt64 getBigUint64 getDate getDay getFloat16 getFloat32 getFloat64
  getFullYear getHours getInt16 getInt32 getInt8 getMilliseconds getMinutes getMonth getOrInsert
  getOrInsertComputed getOwnPropertyDescriptor getOwnPropertyDescriptors getOwnPropertyNames
  getOwnPropertySymbols getPrototypeOf getRandomValues getSeconds getTime getTimezoneOffset
  getUTCDate getUTCDay getUTCFullYear getUTCHours getUTCMilliseconds getUTCMinutes getUTCMonth
  getUTCSeconds getUint16 getUint32 getUint8 getYear global groupBy groups has hasIndices
  hasInstance hasOwn hasOwnProperty hypot ignoreBOM ignoreCase imul includes index indexOf input
  intersection is isArray isConcatSpreadable isDisjointFrom isError isExtensible isFinite
  isFrozen isInteger isNaN isPrototypeOf isRawJSON isSafeInteger isSealed isSubsetOf
  isSupersetOf isView isWellFormed italics iterator join keyFor keys lastIndex lastIndexOf
  lastMatch lastParen leftContext length link localeCompare log log10 log1p log2 map match
  matchAll max maxByteLength memory message min multiline name next normalize now of ownKeys
  padEnd padStart parse parseFloat parseInt pop pow prepareStackTrace preventExtensions
  propertyIsEnumerable prototype push race random raw rawJSON reason reduce reduceRight register
  reject repeat replace replaceAll resizable resize resolve return reverse rightContext round
  seal search set setBigInt64 setBigUint64 setDate setFloat16 setFloat32 setFloat64
  setFromBase64 setFromHex setFullYear setHours setImmediate setInt16 setInt32 setInt8
  setMilliseconds setMinutes setMonth setPrototypeOf setSeconds setTime setTimeout setUTCDate
  setUTCFullYear setUTCHours setUTCMilliseconds setUTCMinutes setUTCMonth setUTCSeconds
  setUint16 setUint32 setUint8 setYear shift sign sin sinh size slice small some sort source
  species splice split sqrt stack stackTraceLimit startsWith status sticky strike stringify sub
  subarray substr substring sumPrecise sup symmetricDifference tan tanh test then throw toBase64
  toDateString toExponential toFixed toGMTString toHex toISOString toJSON toLocaleDateString
  toLocaleLowerCase toLocaleString toLocaleTimeString toLocaleUpperCase toLowerCase toPrecision
  toPrimitive toReversed toSorted toSpliced toString toStringTag toTemporalInstant toTimeString
  toUTCString toUpperCase toWellFormed transfer transferToFixedLength trim trimEnd trimLeft
  trimRight trimStart trunc try unicode unicodeSets union unregister unscopables unshift value
  valueOf values with withResolvers writable
  `.split(/\s+/),
);
