// The runtime's own start, which first-handshake.mjs is measured against.
