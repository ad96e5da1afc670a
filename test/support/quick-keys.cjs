// Loaded first by the tests and by the commands that they start. Deriving a key is slow on purpose, and most tests
// are not about that. Only the passphrase of the released sample data, which the tests of secrets use too, pays in full.
const crypto = require("node:crypto");

const REAL_PASSPHRASE = "test phrase";

const { scrypt } = crypto;
crypto.scrypt = (passphrase, salt, length, options, done) =>
  scrypt(passphrase, salt, length, passphrase === REAL_PASSPHRASE ? options : { ...options, N: 2 }, done);

module.exports = { REAL_PASSPHRASE };
